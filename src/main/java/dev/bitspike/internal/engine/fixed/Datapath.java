package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Rounding;

/** One step of one integer neuron, line for line as docs/arithmetic.md states it. Everything else is tested against this. */
public final class Datapath {
    private final Arithmetic arithmetic;
    private final Fitter accWord;
    private final Fitter uWord;
    private final Fitter driveWord;
    private final Fitter vWord;

    public Datapath(Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        accWord = Fitter.of(arithmetic.accWord());
        uWord = Fitter.of(arithmetic.uWord());
        driveWord = Fitter.of(arithmetic.driveWord());
        vWord = Fitter.of(arithmetic.vWord());
    }

    public Arithmetic arithmetic() {
        return arithmetic;
    }

    /** The step, from the exact sum of the arriving weights, already shifted. */
    public Update update(Registers registers, State state, long accSum) {
        return update(registers, state, accSum, 0, 0);
    }

    /** The step with the two terms of the {@link ExtensionPath}: one joins the voltage's sum, the other the threshold. */
    public Update update(Registers registers, State state, long accSum, long extra, long raise) {
        long acc = accWord.fit(accSum);
        long uSum = decay(state.u(), registers.decayU() + arithmetic.decayUOffset()) + acc;
        long u = uWord.fit(uSum);
        long driveSum = (arithmetic.currentTiming() == Arithmetic.CurrentTiming.NEW ? u : state.u()) + registers.bias();
        long drive = driveWord.fit(driveSum);
        long vSum = leak(state.v(), registers.decayV()) + drive + extra;
        long x = vWord.fit(vSum);
        long clamped = Math.min(Math.max(x, registers.vMin()), registers.vMax());
        boolean spike = state.ref() == 0 && crosses(clamped, threshold(registers) + raise);
        return new Update(
                accSum,
                acc,
                uSum,
                u,
                driveSum,
                drive,
                vSum,
                x,
                clamped,
                spike,
                nextV(registers, state, clamped, spike),
                nextRef(registers, state, spike));
    }

    public long decay(long state, long decay) {
        return round(state * ((1L << arithmetic.decayBits()) - decay), arithmetic.decayBits(), arithmetic.rounding());
    }

    public long leak(long v, long decay) {
        return switch (arithmetic.leak()) {
            case MULTIPLY -> decay(v, decay);
            case LINEAR -> v > 0 ? Math.max(v - decay, 0) : Math.min(v + decay, 0);
        };
    }

    public long threshold(Registers registers) {
        return (long) registers.vthMant() << arithmetic.shift();
    }

    /** {@code value / 2^bits}, rounded. */
    public static long round(long value, int bits, Rounding rounding) {
        long almostOne = (1L << bits) - 1;
        long nudge = switch (rounding) {
            case FLOOR -> 0;
            case CEIL -> almostOne;
            case TOWARD_ZERO -> value < 0 ? almostOne : 0;
            case AWAY_FROM_ZERO -> value < 0 ? 0 : almostOne;
            case NEAREST -> (almostOne + 1) >> 1;
        };
        return (value + nudge) >> bits;
    }

    private boolean crosses(long x, long threshold) {
        return arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT ? x > threshold : x >= threshold;
    }

    long nextV(Registers registers, State state, long x, boolean spike) {
        if (state.ref() > 0) {
            return registers.reset() == Reset.VALUE ? registers.vReset() : state.v();
        }
        if (!spike) {
            return x;
        }
        return switch (registers.reset()) {
            case VALUE -> registers.vReset();
            case SUBTRACT -> x - threshold(registers);
            case NONE -> x;
        };
    }

    static int nextRef(Registers registers, State state, boolean spike) {
        return spike ? registers.refractoryDelay() - 1 : Math.max(state.ref() - 1, 0);
    }
}
