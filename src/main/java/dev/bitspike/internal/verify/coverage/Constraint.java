package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.List;

/** Something that may be true of the values of a step, in a form that the solver can work toward. */
public sealed interface Constraint {
    /** Stands for 0 in place of a term. */
    int NO_TERM = -1;

    /** The slot of the term that it speaks of. */
    int term();

    boolean holds(long[] values);

    /** {@code term - other} lies inside the range, or outside it. */
    record Interval(int term, int other, Range range, boolean inside) implements Constraint {
        @Override
        public boolean holds(long[] values) {
            return range.contains(values[term] - (other == NO_TERM ? 0 : values[other])) == inside;
        }
    }

    record BitLevel(int term, int bit, long level) implements Constraint {
        @Override
        public boolean holds(long[] values) {
            return (values[term] >> bit & 1) == level;
        }
    }

    /**
     * A condition on the bits of {@code term} that a shift right by the term {@code amount} drops. They equal {@code halves} times half
     * of the result's unit, plus {@code counts}, or differ from that if {@code equal} is false. For {@code x >> 4}, one half and -1
     * counts mean that the low four bits of x are 7, just below a tie.
     */
    record Fraction(int term, int amount, int halves, long counts, boolean equal) implements Constraint {
        public int bits(long[] values) {
            return (int) Math.max(0, Math.min(values[amount], Long.SIZE - 2));
        }

        public long residue(int bits) {
            return Bits.low(((long) halves << bits >> 1) + counts, bits);
        }

        @Override
        public boolean holds(long[] values) {
            int bits = bits(values);
            return bits > 0 && (Bits.low(values[term], bits) == residue(bits)) == equal;
        }
    }

    static Constraint within(int term, Range range) {
        return new Interval(term, NO_TERM, range, true);
    }

    static Constraint is(int term, long value) {
        return within(term, Range.of(value));
    }

    static Constraint truth(int term, boolean truth) {
        return new Interval(term, NO_TERM, Range.of(0), !truth);
    }

    static Constraint gap(int term, int other, Range range) {
        return new Interval(term, other, range, true);
    }

    static boolean allHold(List<Constraint> constraints, long[] values) {
        for (int i = 0; i < constraints.size(); i++) {
            if (!constraints.get(i).holds(values)) {
                return false;
            }
        }
        return true;
    }
}
