package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Range;
import dev.bitspike.internal.model.Register;

/** The two bias registers. */
record Bias(int mantissa, int exponent) {
    private static final Range MANTISSA = Register.BIAS_MANT.range(Arithmetic.LOIHI);
    private static final Range EXPONENT = Register.BIAS_EXP.range(Arithmetic.LOIHI);

    static Bias nearest(double counts) {
        int exponent = 0;
        while (exponent < EXPONENT.max() && !MANTISSA.contains((long) Math.rint(Math.scalb(counts, -exponent)))) {
            exponent++;
        }
        return new Bias((int) MANTISSA.clamp((long) Math.rint(Math.scalb(counts, -exponent))), exponent);
    }

    double value() {
        return Math.scalb((double) mantissa, exponent);
    }
}
