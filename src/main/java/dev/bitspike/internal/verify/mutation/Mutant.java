package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.verify.circuit.Transaction;
import java.util.function.Predicate;

/** One mistake in a datapath. {@code killedBy} says whether it would change an output of a correct update. */
public record Mutant(String family, String name, Predicate<Transaction> killedBy) {
    public boolean isKilledBy(Transaction good) {
        return killedBy.test(good);
    }
}
