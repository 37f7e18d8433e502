package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.support.Range;

/** The two bias registers. */
record BiasRegisters(int mantissa, int exponent) {
    private static final Range MANTISSA = Register.BIAS_MANT.range(Arithmetic.LOIHI);
    private static final Range EXPONENT = Register.BIAS_EXP.range(Arithmetic.LOIHI);

    static BiasRegisters nearest(double counts) {
        int exponent = 0;
        while (exponent < EXPONENT.max() && !MANTISSA.contains((long) Math.rint(Math.scalb(counts, -exponent)))) {
            exponent++;
        }
        return new BiasRegisters((int) MANTISSA.clamp((long) Math.rint(Math.scalb(counts, -exponent))), exponent);
    }

    double value() {
        return Math.scalb((double) mantissa, exponent);
    }
}
