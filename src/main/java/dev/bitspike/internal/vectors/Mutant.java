package dev.bitspike.internal.vectors;

import java.util.function.Predicate;

/** One mistake in a datapath. {@code killedBy} says whether it would change an output of a correct update. */
record Mutant(String family, String name, Predicate<Wires> killedBy) {
    boolean isKilledBy(Wires good) {
        return killedBy.test(good);
    }
}
