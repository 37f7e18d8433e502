/** The kinds of neuron: integer registers, a float step, and parameters in physical units. Start at {@code Neurons}. */
@NullMarked
package dev.bitspike.internal.model.neuron;

import org.jspecify.annotations.NullMarked;
