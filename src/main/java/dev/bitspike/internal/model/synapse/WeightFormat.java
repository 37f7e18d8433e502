package dev.bitspike.internal.model.synapse;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;

/** The grid of a connection's mantissas, and the power of two that scales them. With more than 8 bits, which only a rule takes, they are plain signed integers. */
public record WeightFormat(Sign sign, int bits, int exponent) {
    public static final Range BITS = new Range(1, 8);
    public static final Range EXPONENT = new Range(-8, 7);

    public enum Sign {
        EXCITATORY,
        INHIBITORY,
        MIXED;

        /** The mode that the values decide. Only the mixed one reaches -256. */
        public static Sign of(double least, double greatest) {
            if (least >= 0) {
                return EXCITATORY;
            }
            return greatest <= 0 && least != -256 ? INHIBITORY : MIXED;
        }
    }

    public WeightFormat {
        (sign == Sign.MIXED ? new Range(BITS.min(), Short.SIZE) : BITS).require(bits);
        EXPONENT.require(exponent);
    }

    public boolean isPlain() {
        return bits > BITS.max();
    }

    public int step() {
        return isPlain() ? 1 : 1 << ((sign == Sign.MIXED ? 9 : 8) - bits);
    }

    /** The least and greatest mantissas on the grid. */
    public Range range() {
        return switch (sign) {
            case EXCITATORY -> new Range(0, 256 - step());
            case INHIBITORY -> new Range(step() - 256, 0);
            case MIXED -> isPlain() ? Range.ofBits(bits, true) : new Range(-256, 256 - step());
        };
    }

    public boolean holds(double mantissa) {
        int code = (int) mantissa;
        return code == mantissa && range().contains(code) && (code & (step() - 1)) == 0;
    }

    /** Refuses a mantissa off the grid, with the nearest two on it. */
    public BadInput refusal(double mantissa) {
        long below = Math.max(
                range().min(), Math.min(range().max() - step(), (long) Math.floor(mantissa / step()) * step()));
        return new BadInput(Decimals.show(mantissa) + " does not fit "
                + (sign == Sign.MIXED ? "a mixed-sign " : "an " + Names.key(sign) + " ") + bits + "-bit weight ("
                + range() + " in steps of " + step() + "). The nearest that fit are " + below + " and "
                + (below + step()) + ". Use one, or change sign, weight_bits or weight_exp.");
    }

    /** The weight that one synapse adds, when the exponent is applied to each. */
    public int scaled(int mantissa) {
        return exponent < 0 ? mantissa >> -exponent : mantissa << exponent;
    }
}
