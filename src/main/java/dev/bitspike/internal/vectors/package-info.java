/** Test vectors for one neuron update, the benches that run them, and the measure of their strength. */
@NullMarked
package dev.bitspike.internal.vectors;

import org.jspecify.annotations.NullMarked;
