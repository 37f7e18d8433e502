package dev.bitspike.vectors;

import java.util.function.ToLongFunction;

/**
 * One mistake in a datapath: a signal that takes another value than it should.
 *
 * @param fault the wrong value, from the signals of the correct update
 */
record Mutant(String family, String name, Signal signal, ToLongFunction<Wires> fault) {
    boolean isKilledBy(Circuit circuit, Wires good) {
        return circuit.shows(good, signal, fault.applyAsLong(good));
    }
}
