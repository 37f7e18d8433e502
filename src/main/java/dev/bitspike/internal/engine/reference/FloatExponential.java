package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.lanes.DoubleBuilder;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.engine.lanes.LaneOp;

/** e^x in plain arithmetic, so that scalars and vectors on any machine give the same bits. It is within two units of the last place. */
final class FloatExponential {
    /** A greater argument counts as this, so that a runaway upswing stays a number. */
    private static final double HIGHEST = 500;

    /** Here the power of two has an exponent field of 0, and so is 0. */
    private static final double LOWEST = -710;

    private static final double LOG2_E = 0x1.71547652b82fep0;

    /** A sum with this is a whole number, whose low bits are the exponent field of twice its power of two. */
    private static final double BIASED_ROUNDER = DoubleBuilder.ROUNDER + Double.MAX_EXPONENT + 1;

    /** ln 2 in two parts, of which the first has so few bits that its multiples are exact. */
    private static final double LN2_HIGH = 0x1.62e42fee00000p-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    /** From the lowest power, the polynomial p of the Padé approximant p(r) / p(-r), without its r^6. */
    private static final double[] PADE = {665_280, 332_640, 75_600, 10_080, 840, 42};

    private FloatExponential() {}

    static double of(double argument) {
        double x = Math.max(Math.min(argument, HIGHEST), LOWEST);
        double field = x * LOG2_E + BIASED_ROUNDER;
        double n = field - BIASED_ROUNDER;
        double r = (x - n * LN2_HIGH) - n * LN2_LOW;
        double square = r * r;
        double even = ((square + PADE[4]) * square + PADE[2]) * square + PADE[0];
        double odd = ((PADE[5] * square + PADE[3]) * square + PADE[1]) * r;
        return (odd / (even - odd) + 0.5) * Double.longBitsToDouble(Double.doubleToRawLongBits(field) << 52);
    }

    /** The same, operation for operation. */
    static Lane of(DoubleBuilder lanes, Lane argument) {
        Lane negated = lanes.of(LaneOp.NEG, lanes.of(LaneOp.CAP, argument, lanes.constant(HIGHEST)));
        Lane x = lanes.of(LaneOp.NEG, lanes.of(LaneOp.CAP, negated, lanes.constant(-LOWEST)));
        Lane rounder = lanes.constant(BIASED_ROUNDER);
        Lane field = lanes.add(lanes.multiply(x, lanes.constant(LOG2_E)), rounder);
        Lane n = lanes.subtract(field, rounder);
        Lane r = lanes.subtract(
                lanes.subtract(x, lanes.multiply(n, lanes.constant(LN2_HIGH))),
                lanes.multiply(n, lanes.constant(LN2_LOW)));
        Lane square = lanes.multiply(r, r);
        Lane even = horner(lanes, square, lanes.add(square, lanes.constant(PADE[4])), PADE[2], PADE[0]);
        Lane odd = lanes.multiply(horner(lanes, square, lanes.constant(PADE[5]), PADE[3], PADE[1]), r);
        return lanes.multiply(
                lanes.add(lanes.of(LaneOp.DIV, odd, lanes.subtract(even, odd)), lanes.constant(0.5)),
                lanes.of(LaneOp.TO_EXPONENT, field));
    }

    private static Lane horner(DoubleBuilder lanes, Lane x, Lane highest, double... lower) {
        Lane sum = highest;
        for (double coefficient : lower) {
            sum = lanes.add(lanes.multiply(sum, x), lanes.constant(coefficient));
        }
        return sum;
    }
}
