/** The settings, registers and words of the integer datapath. Start at {@code Arithmetic}. */
@NullMarked
package dev.bitspike.internal.arithmetic;

import org.jspecify.annotations.NullMarked;
