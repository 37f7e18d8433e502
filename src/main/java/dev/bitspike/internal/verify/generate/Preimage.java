package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.support.Range;

/** Solves one operand of a monotonic operation backward. */
final class Preimage {
    private final Op op;
    private final int index;
    private final long other;
    private final long third;

    private Preimage(Op op, int index, long other, long third) {
        this.op = op;
        this.index = index;
        this.other = other;
        this.third = third;
    }

    /** The values of operand {@code index}, within its range, whose result lies in the goal. If there are none, the result is empty and its {@code min} comes nearest. */
    static Range of(Op op, int index, long other, long third, Range operand, Range goal) {
        Range exact = switch (op) {
            case ADD -> goal.minus(Range.of(other));
            case SUBTRACT ->
                index == 0 ? goal.plus(Range.of(other)) : Range.of(other).minus(goal);
            // Bisection needs a result that is monotonic in the operand.
            case COPY, NEGATE, MULTIPLY, SHIFT_LEFT, MIN, MAX, SAT ->
                new Preimage(op, index, other, third).bisect(operand, goal);
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                new Preimage(op, index, other, third).bisect(operand, goal);
            case PORT,
                    CONSTANT,
                    NOT,
                    ABS,
                    AND,
                    OR,
                    SELECT,
                    WRAP,
                    EQUAL,
                    NOT_EQUAL,
                    LESS,
                    LESS_OR_EQUAL,
                    GREATER,
                    GREATER_OR_EQUAL -> throw new IllegalArgumentException(op + " is not monotonic");
        };
        return operand.overlaps(exact) ? operand.intersect(exact) : emptyAt(operand.clamp(exact.min()));
    }

    private static Range emptyAt(long value) {
        return value == Long.MIN_VALUE ? new Range(value + 1, value) : new Range(value, value - 1);
    }

    private long apply(long value) {
        return index == 0 ? op.apply(value, other, third) : op.apply(other, value, third);
    }

    private Range bisect(Range operand, Range goal) {
        long atLeast = apply(operand.min());
        long atGreatest = apply(operand.max());
        boolean rising = atLeast <= atGreatest;
        if (!goal.overlaps(Range.of(atLeast).hull(Range.of(atGreatest)))) {
            return emptyAt(rising == (goal.min() > atLeast) ? operand.max() : operand.min());
        }
        return new Range(
                goal.contains(atLeast)
                        ? operand.min()
                        : edge(operand.min(), operand.max(), rising ? goal.min() : goal.max(), rising),
                goal.contains(atGreatest)
                        ? operand.max()
                        : edge(operand.max(), operand.min(), rising ? goal.max() : goal.min(), !rising));
    }

    /** Bisects for the first operand whose result reaches the bound. The result at {@code from} does not reach it, and that at {@code to} does. */
    private long edge(long from, long to, long bound, boolean upward) {
        long outside = from;
        long inside = to;
        if (op == Op.MULTIPLY && other != 0) {
            // The edge is beside the quotient, which saves nearly all the halvings.
            long near = bound / other;
            Range between = Range.of(from).hull(Range.of(to));
            long step = Long.compare(to, from);
            if (between.min() < near
                    && near < between.max()
                    && !reaches(near - step, bound, upward)
                    && reaches(near + step, bound, upward)) {
                outside = near - step;
                inside = near + step;
            }
        }
        while (true) {
            long middle = (outside >> 1) + (inside >> 1) + (outside & inside & 1);
            if (middle == outside || middle == inside) {
                return inside;
            }
            if (reaches(middle, bound, upward)) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
    }

    private boolean reaches(long value, long bound, boolean upward) {
        return upward ? apply(value) >= bound : apply(value) <= bound;
    }
}
