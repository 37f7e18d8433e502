/** Turns a float model into registers, with a record of what each parameter became. Start at {@code Quantizer}. */
@NullMarked
package dev.bitspike.internal.quantize;

import org.jspecify.annotations.NullMarked;
