/** A float model to registers, with a record of every decision. */
@NullMarked
package dev.bitspike.quantize;

import org.jspecify.annotations.NullMarked;
