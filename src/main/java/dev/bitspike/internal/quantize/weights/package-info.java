/** Codes a connection's real weights as mantissas in a few formats. Start at {@code WeightCoder}. */
@NullMarked
package dev.bitspike.internal.quantize.weights;

import org.jspecify.annotations.NullMarked;
