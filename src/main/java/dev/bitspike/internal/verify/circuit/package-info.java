/** One neuron update taken apart into wires, with the range of each. Start at {@code Circuit}. */
@NullMarked
package dev.bitspike.internal.verify.circuit;

import org.jspecify.annotations.NullMarked;
