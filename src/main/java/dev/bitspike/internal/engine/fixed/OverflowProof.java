package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A proof, from a population's registers and a bound on its input, that a fit never changes its sum. By the {@link StateInvariants}, a state that keeps the share k and gains at most g stays within (g + 1) / (1 - k).
 */
public final class OverflowProof {
    private OverflowProof() {}

    /** How many of the four fits, from the first on, are proven. No shifted sum of weights is larger than {@code sumBound}, whatever its sign. */
    public static int provenFits(RegisterBank bank, int size, Arithmetic arithmetic, double sumBound) {
        if (!StateInvariants.holdFor(arithmetic) || !bank.extension().isEmpty()) {
            return 0;
        }
        IntParameter mantissa = bank.get(Register.BIAS_MANT, arithmetic);
        IntParameter exponent = bank.get(Register.BIAS_EXP, arithmetic);
        // The lanes past the last neuron have no bias, so the range starts from 0.
        long leastBias = 0;
        long greatestBias = 0;
        for (int i = 0; i < (mantissa.isShared() && exponent.isShared() ? 1 : size); i++) {
            long bias = mantissa.get(i) << exponent.get(i);
            leastBias = Math.min(leastBias, bias);
            greatestBias = Math.max(greatestBias, bias);
        }
        Function<Register, Range> range =
                register -> bank.get(register, arithmetic).range();
        double one = Math.scalb(1.0, arithmetic.decayBits());
        double lostU = (double) (range.apply(Register.DECAY_U).min() + arithmetic.decayUOffset()) / one;
        double lostV = arithmetic.leak() == Arithmetic.Leak.LINEAR
                ? 0
                : (double) range.apply(Register.DECAY_V).min() / one;
        double u = settled(sumBound, lostU);
        double rise = Math.max(0, u + (double) greatestBias);
        double fall = Math.max(0, u - (double) leastBias);
        Range resets = range.apply(Register.RESET);
        double threshold = LongStream.rangeClosed(resets.min(), resets.max())
                .mapToDouble(reset -> StateInvariants.voltageCeiling(
                        reset,
                        Math.scalb((double) range.apply(Register.VTH_MANT).max(), arithmetic.shift())))
                .max()
                .orElseThrow();
        long highestSet = Math.max(
                range.apply(Register.V_MIN).max(),
                Math.max(
                        bank.vInit().range().max(),
                        range.apply(Register.V_RESET).max()));
        long lowestSet = Math.min(
                range.apply(Register.V_MAX).min(),
                Math.min(
                        bank.vInit().range().min(),
                        range.apply(Register.V_RESET).min()));
        double high = Math.max((double) highestSet, Math.min(settled(rise, lostV), threshold));
        double low = Math.max((double) -lowestSet, settled(fall, lostV));
        return List.of(
                        holds(arithmetic.accWord(), sumBound, sumBound),
                        holds(arithmetic.uWord(), u, u),
                        holds(arithmetic.driveWord(), fall, rise),
                        holds(arithmetic.vWord(), low + fall, high + rise),
                        false)
                .indexOf(false);
    }

    /** The extra 1 covers the rounding of this division. */
    private static double settled(double gain, double lost) {
        return gain == 0 ? 0 : (gain + 1) / lost + 1;
    }

    private static boolean holds(Word word, double below, double above) {
        return -below >= (double) Math.max(word.rails().min(), -Integer.MAX_VALUE)
                && above <= (double) Math.min(word.rails().max(), Integer.MAX_VALUE);
    }
}
