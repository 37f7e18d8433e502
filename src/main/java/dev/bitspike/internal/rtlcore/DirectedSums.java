package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;

/**
 * The sums that the directed model puts into accumulators, before the arithmetic's shift. Where sums wrap, input values are kept narrower than the sum: a wider value would hide a missing sign extension.
 */
final class DirectedSums {
    /** A sum that first goes to {@code detour}, and ends the step at {@code total}. */
    record TargetSum(long detour, long total) {}

    private final Arithmetic arithmetic;
    /** Whether only the low {@link #bits} of a sum reach u. */
    private final boolean wraps;
    /** The width of a sum that makes a difference. */
    private final int bits;

    DirectedSums(Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        boolean fitted = arithmetic.accOverflow() != Overflow.NONE;
        wraps = (fitted ? arithmetic.accOverflow() : arithmetic.uOverflow()).wraps();
        int width = !wraps
                ? Math.max(arithmetic.accBits(), arithmetic.uBits())
                : fitted ? arithmetic.accBits() : arithmetic.uBits();
        bits = Math.max(2, width - arithmetic.shift());
    }

    /** The sums around the rails come first, the accumulator's before those of u. */
    List<TargetSum> targets() {
        List<TargetSum> targets = new ArrayList<>();
        Range reach = new Range(-2L << bits, 2L << bits);
        for (Word word : List.of(arithmetic.accWord(), arithmetic.uWord())) {
            Range rails = rails(word);
            for (long detour : new long[] {0, 3L << bits, -3L << bits}) {
                for (int past : new int[] {1, 0, -1, 2}) {
                    targets.add(new TargetSum(detour, reach.clamp(rails.max() + past)));
                    targets.add(new TargetSum(detour, reach.clamp(rails.min() - past)));
                }
            }
        }
        // A word of any wrong width has its rails at one of these.
        for (int bit = bits + 1; bit >= 0; bit--) {
            targets.add(new TargetSum(0, 1L << bit));
            targets.add(new TargetSum(0, -(1L << bit) - 1));
            targets.add(new TargetSum(0, (1L << bit) - 1));
            targets.add(new TargetSum(0, -(1L << bit)));
        }
        return targets;
    }

    /** A target is sent as a multiple of two to this power and a remainder, so that both values are narrow. */
    int coarseShift() {
        return (int) new Range(5, 14).clamp(bits / 2 + 1);
    }

    /** A sum that is shifted as a whole needs large values to pass the rails. The limit keeps the engine's sums exact. */
    long largestValue() {
        boolean narrow = wraps && arithmetic.weightShift() == Arithmetic.WeightShift.PER_SYNAPSE;
        return (1L << new Range(1, 24).clamp(narrow ? bits - 2 : bits + 1)) - 1;
    }

    /** The middle half of the sums that reach u with no fit changing them. */
    Range unclipped() {
        Range acc = rails(arithmetic.accWord());
        Range u = rails(arithmetic.uWord());
        return new Range(Math.max(acc.min(), u.min()) / 2, Math.min(acc.max(), u.max()) / 2);
    }

    /** What to add to a sum so that it has the effect of the wanted one. */
    TargetSum correction(long sum, long wanted) {
        return new TargetSum(0, wraps ? (wanted - sum) % (1L << bits) : wanted - sum);
    }

    /** A word that is never fitted is tried where a design might fit it by mistake. */
    private Range rails(Word word) {
        Range rails = word.overflow() == Overflow.NONE ? word.values() : word.rails();
        return new Range(-(-rails.min() >> arithmetic.shift()), rails.max() >> arithmetic.shift());
    }
}
