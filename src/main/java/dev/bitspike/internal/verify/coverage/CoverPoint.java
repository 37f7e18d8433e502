package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/**
 * Sorts updates into named bins.
 *
 * @param binOf the update's bin; negative if it is in none
 */
public record CoverPoint(String group, List<String> bins, ToIntFunction<Transaction> binOf) {
    /** A bin for each of the values, hit when the measure has it and the signal shows at an output. */
    static CoverPoint of(
            String group,
            String name,
            LongStream values,
            Circuit circuit,
            Wire shown,
            ToLongFunction<Transaction> measure) {
        long[] sorted = values.distinct().sorted().toArray();
        return new CoverPoint(
                group,
                Arrays.stream(sorted).mapToObj(value -> name + " = " + value).toList(),
                w -> circuit.isVisible(shown, w) ? Arrays.binarySearch(sorted, measure.applyAsLong(w)) : -1);
    }

    static CoverPoint of(String group, String name, Predicate<Transaction> occurs) {
        return new CoverPoint(group, List.of(name), w -> occurs.test(w) ? 0 : -1);
    }
}
