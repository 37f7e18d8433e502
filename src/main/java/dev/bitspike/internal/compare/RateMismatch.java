package dev.bitspike.internal.compare;

import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.IntStream;

/** A busy population that one engine fires at least twice as often as the other, or that only one engine fires. */
public record RateMismatch(String population, long fixed, long reference) {
    private static final int FACTOR = 2;
    /** A neuron at its threshold can gain or lose a few spikes by rounding alone, so a smaller difference proves nothing. */
    private static final int LEAST_DIFFERENCE = 10;

    /** Of every population, recorded or not. The comparison must be free-running. */
    static List<RateMismatch> of(Comparison free) {
        return IntStream.range(0, free.fixed().populations().size())
                .mapToObj(p -> new RateMismatch(
                        free.populationName(p),
                        free.fixed().populations().get(p).spikes(),
                        free.reference().populations().get(p).spikes()))
                .filter(each -> isMismatch(each.fixed, each.reference))
                .toList();
    }

    private static boolean isMismatch(long one, long other) {
        return Math.abs(one - other) >= LEAST_DIFFERENCE && Math.max(one, other) >= FACTOR * Math.min(one, other);
    }

    public String reason() {
        String counts = Decimals.counted(fixed, "spike") + " for float's " + Decimals.grouped(reference);
        return Names.printable(population)
                + (fixed == 0
                        ? " is dead on the integer core: "
                        : reference == 0 ? " fires only on the integer core: " : " is off by a factor of two or more: ")
                + counts;
    }
}
