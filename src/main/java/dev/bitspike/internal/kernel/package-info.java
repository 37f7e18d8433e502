/** What the two engines' kernels have in common: their interface, their buffers and the choice of scalar or vector. No neuron arithmetic. */
@NullMarked
package dev.bitspike.internal.kernel;

import org.jspecify.annotations.NullMarked;
