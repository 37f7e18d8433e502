package dev.bitspike.internal.core;

import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Overflow;
import dev.bitspike.internal.model.Range;
import dev.bitspike.internal.model.Word;
import java.util.ArrayList;
import java.util.List;

/** The sums that the directed model puts into accumulators, before the arithmetic's shift. */
final class DirectedSums {
    /** A sum that first goes to {@code detour}, and ends the step at {@code total}. */
    record Target(long detour, long total) {}

    private DirectedSums() {}

    /** The sums around the rails come first, the accumulator's before those of u. */
    static List<Target> of(Arithmetic arithmetic) {
        int topBit = Math.max(2, Math.max(arithmetic.accBits(), arithmetic.uBits()) - arithmetic.shift()) + 1;
        List<Target> targets = new ArrayList<>();
        for (Word word : List.of(arithmetic.accWord(), arithmetic.uWord())) {
            Range rails = rails(word, arithmetic.shift());
            for (long detour : new long[] {0, 3L << (topBit - 1), -3L << (topBit - 1)}) {
                for (int past : new int[] {1, 0, -1, 2}) {
                    targets.add(new Target(detour, rails.max() + past));
                    targets.add(new Target(detour, rails.min() - past));
                }
            }
        }
        // A word of any wrong width has its rails at one of these.
        for (int bit = topBit; bit >= 0; bit--) {
            targets.add(new Target(0, 1L << bit));
            targets.add(new Target(0, -(1L << bit) - 1));
            targets.add(new Target(0, (1L << bit) - 1));
            targets.add(new Target(0, -(1L << bit)));
        }
        return targets;
    }

    /** The sums that reach u with no fit changing them. */
    static Range unclipped(Arithmetic arithmetic) {
        Range acc = rails(arithmetic.accWord(), arithmetic.shift());
        Range u = rails(arithmetic.uWord(), arithmetic.shift());
        return new Range(Math.max(acc.min(), u.min()), Math.min(acc.max(), u.max()));
    }

    /** A word that is never fitted is tried where a design might fit it by mistake. */
    private static Range rails(Word word, int shift) {
        Range rails = word.overflow() == Overflow.NONE ? word.values() : word.rails();
        return new Range(-(-rails.min() >> shift), rails.max() >> shift);
    }
}
