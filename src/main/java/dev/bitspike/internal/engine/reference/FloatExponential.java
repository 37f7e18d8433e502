package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.lanes.DoubleBuilder;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.engine.lanes.LaneOp;

/** e^x in plain sums and products, so that scalars and vectors on any machine give the same bits. It is within two units of the last place. */
final class FloatExponential {
    /** Past this size of the argument the result is {@link #LARGEST} or 0, so that a runaway upswing stays a number. */
    private static final double LIMIT = 500;

    private static final double LOG2_E = 0x1.71547652b82fep0;

    /** A sum with this is a whole number, whose low bits are the exponent field of its power of two. */
    private static final double BIASED_ROUNDER = DoubleBuilder.ROUNDER + Double.MAX_EXPONENT;

    /** ln 2 in two parts, of which the first has so few bits that its multiples are exact. */
    private static final double LN2_HIGH = 0x1.62e42fee00000p-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    /** From the lowest power, the polynomial that meets (e^r - 1 - r) / r^2 at ten Chebyshev points of |r| < ln 2 / 2. */
    private static final double[] TAIL = {
        0x1.0000000000001p-1,
        0x1.5555555555556p-3,
        0x1.5555555553d64p-5,
        0x1.11111111109b4p-7,
        0x1.6c16c1788b646p-10,
        0x1.a01a01a7c3d59p-13,
        0x1.a019b90eefe8ep-16,
        0x1.71de0daf7a6ccp-19,
        0x1.2891834686c7ep-22,
        0x1.af38a71a18cb9p-26
    };

    private static final double LARGEST = of(LIMIT);

    private FloatExponential() {}

    static double of(double x) {
        if (Math.abs(x) > LIMIT) {
            return x > 0 ? LARGEST : 0;
        }
        double n = (x * LOG2_E + BIASED_ROUNDER) - BIASED_ROUNDER;
        double r = (x - n * LN2_HIGH) - n * LN2_LOW;
        double square = r * r;
        // The even and the odd powers are two chains, which a processor works on at once.
        double even = TAIL[TAIL.length - 2];
        double odd = TAIL[TAIL.length - 1];
        for (int power = TAIL.length - 4; power >= 0; power -= 2) {
            even = even * square + TAIL[power];
            odd = odd * square + TAIL[power + 1];
        }
        return (((even + odd * r) * square + r) + 1) * Double.longBitsToDouble(((long) n + Double.MAX_EXPONENT) << 52);
    }

    /** The same, operation for operation. */
    static Lane of(DoubleBuilder lanes, Lane x) {
        Lane rounder = lanes.constant(BIASED_ROUNDER);

        Lane field = lanes.add(lanes.multiply(x, lanes.constant(LOG2_E)), rounder);
        Lane n = lanes.subtract(field, rounder);
        Lane r = lanes.subtract(
                lanes.subtract(x, lanes.multiply(n, lanes.constant(LN2_HIGH))),
                lanes.multiply(n, lanes.constant(LN2_LOW)));
        Lane square = lanes.multiply(r, r);
        Lane even = lanes.constant(TAIL[TAIL.length - 2]);
        Lane odd = lanes.constant(TAIL[TAIL.length - 1]);
        for (int power = TAIL.length - 4; power >= 0; power -= 2) {
            even = lanes.add(lanes.multiply(even, square), lanes.constant(TAIL[power]));
            odd = lanes.add(lanes.multiply(odd, square), lanes.constant(TAIL[power + 1]));
        }
        Lane tail = lanes.multiply(lanes.add(even, lanes.multiply(odd, r)), square);
        Lane result =
                lanes.multiply(lanes.add(lanes.add(tail, r), lanes.constant(1)), lanes.of(LaneOp.TO_EXPONENT, field));
        return lanes.choose(
                lanes.less(lanes.constant(LIMIT), x),
                lanes.constant(LARGEST),
                lanes.choose(lanes.less(x, lanes.constant(-LIMIT)), lanes.constant(0), result));
    }
}
