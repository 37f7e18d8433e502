package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.function.LongBinaryOperator;

/** Interval arithmetic: a range that holds every result of an operation on operands from some ranges. */
public final class Intervals {
    private Intervals() {}

    /** Throws an {@link ArithmeticException} if a result could pass 64 bits. */
    public static Range apply(Op op, Range a, Range b, Range c) {

        Range rails = new Range(b.min(), c.max());
        return switch (op) {
            case SELECT -> !a.contains(0) ? b : a.isSingle() ? c : b.hull(c);
            case NOT -> Range.of(1).minus(truth(a));
            case AND, OR -> corners(op, truth(a), truth(b), 0);
            case ABS -> new Range(Math.absExact(a.clamp(0)), Math.max(Math.absExact(a.min()), Math.absExact(a.max())));
            case WRAP -> wrapsEvenly(a, rails) ? corners(op, a, b, c.max()) : rails;
            case PORT, CONSTANT, COPY -> a;
            case NEGATE -> corners(a, a, (x, y) -> Math.negateExact(x));
            case ADD -> corners(a, b, Math::addExact);
            case SUBTRACT -> corners(a, b, Math::subtractExact);
            case MULTIPLY -> corners(a, b, Math::multiplyExact);
            case SHIFT_LEFT -> corners(a, b, Intervals::shiftLeftExact);
            case MIN, MAX, SAT -> corners(op, a, b, c.max());
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                corners(op, a, b, 0);
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> compare(op, a.minus(b));
        };
    }

    /** Whether a wrap moves all of the values by the same amount. */
    public static boolean wrapsEvenly(Range values, Range rails) {
        long least = Op.WRAP.apply(values.min(), rails.min(), rails.max());
        long greatest = Op.WRAP.apply(values.max(), rails.min(), rails.max());
        return greatest >= least && greatest - least == values.max() - values.min();
    }

    /** {@code gap} is the first operand less the second. */
    static Range compare(Op op, Range gap) {
        Range holds = new Range(
                Bits.flag(op.gaps().contains(gap)), Bits.flag(op.gaps().overlaps(gap)));
        return op == Op.NOT_EQUAL ? Range.of(1).minus(holds) : holds;
    }

    private static Range truth(Range value) {
        return new Range(Bits.flag(!value.contains(0)), Bits.flag(!value.equals(Range.of(0))));
    }

    /** Only for an operation that is monotonic in each operand, and cannot overflow. */
    private static Range corners(Op op, Range a, Range b, long third) {
        return corners(a, b, (x, y) -> op.apply(x, y, third));
    }

    private static long shiftLeftExact(long value, long places) {
        long shifted = Op.SHIFT_LEFT.apply(value, places, 0);
        if (value != 0 && (places >= Long.SIZE || Op.SHIFT_RIGHT.apply(shifted, places, 0) != value)) {
            throw new ArithmeticException("long overflow");
        }
        return shifted;
    }

    /** Only for an operation that is monotonic in each operand. */
    static Range corners(Range a, Range b, LongBinaryOperator operation) {
        long lowLow = operation.applyAsLong(a.min(), b.min());
        long lowHigh = operation.applyAsLong(a.min(), b.max());
        long highLow = operation.applyAsLong(a.max(), b.min());
        long highHigh = operation.applyAsLong(a.max(), b.max());
        return new Range(
                Math.min(Math.min(lowLow, lowHigh), Math.min(highLow, highHigh)),
                Math.max(Math.max(lowLow, lowHigh), Math.max(highLow, highHigh)));
    }
}
