/** A float model to registers, with a record of every decision. */
@NullMarked
package dev.bitspike.internal.quantize;

import org.jspecify.annotations.NullMarked;
