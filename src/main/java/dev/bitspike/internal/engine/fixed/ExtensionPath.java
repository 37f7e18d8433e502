package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;

/** The step of a neuron with extension registers, line for line as docs/extension.md states it. */
public final class ExtensionPath {
    private static final int POWER_BITS = 16;
    /** 2^f - 1 for f in [0, 1), as a cubic with 16 fraction bits that is exact at both ends. */
    private static final long[] POWER_CUBIC = {5_128, 14_832, 45_576};

    /** What the channels and the other terms give the base step. */
    public record Terms(long extra, long raise, boolean saturated) {}

    private final Datapath base;
    private final Extension registers;
    private final Fitter accWord;
    private boolean saturated;

    /** An instance serves one thread. */
    public ExtensionPath(Datapath base, Extension registers) {
        this.base = base;
        this.registers = registers;
        accWord = Fitter.of(base.arithmetic().accWord());
    }

    /**
     * Everything before the base step.
     *
     * @param states each channel's state, which is advanced in place
     * @param accSums each channel's exact sum of arriving weights, already shifted
     * @param draw the neuron's {@link Draws#noise} for this step
     */
    public Terms advance(int neuron, long decayV, long v, long[] states, long[] accSums, int draw) {
        saturated = false;
        long moved = v;
        for (int k = 0; k < states.length; k++) {
            Extension.Channel channel = registers.channels().get(k);
            long acc = accWord.fit(accSums[k]);
            saturated |= acc != accSums[k];
            states[k] =
                    saturate(states[k] + (saturate(acc) << channel.inputShift().get(neuron)));
            if (channel.kind() == ChannelKind.JUMP) {
                moved = saturate(
                        moved + nearest(states[k], channel.fractionBits().get(neuron)));
            }
        }
        long extra = base.leak(moved, decayV)
                - base.leak(v, decayV)
                + exponential(neuron, moved)
                + nearest(registers.noiseGain().get(neuron) * draw, Extension.NOISE_BITS);
        long raise = 0;
        for (int k = 0; k < states.length; k++) {
            Extension.Channel channel = registers.channels().get(k);
            long fraction = channel.fractionBits().get(neuron);
            long pull = saturate(channel.eRev().get(neuron) - moved);
            long kept = Datapath.round(
                    states[k] * ((1L << Extension.DECAY_BITS) - channel.decay().get(neuron)),
                    Extension.DECAY_BITS,
                    Rounding.TOWARD_ZERO);
            long next = saturate(kept + nearest(channel.coupling().get(neuron) * -pull, Extension.COUPLING_BITS));
            switch (channel.kind()) {
                case CURRENT -> extra += nearest(states[k], fraction);
                case CONDUCTANCE -> extra += saturate(nearest(states[k] * pull, fraction));
                case THRESHOLD -> raise += Math.max(nearest(next, fraction), 0);
                case JUMP -> next = 0;
            }
            states[k] = next;
        }
        return new Terms(extra, raise, saturated);
    }

    /** What a spike does to the advanced states. Returns whether one saturated. */
    public boolean fire(int neuron, long[] states) {
        saturated = false;
        for (int k = 0; k < states.length; k++) {
            Extension.Channel channel = registers.channels().get(k);
            states[k] = saturate((channel.kind() == ChannelKind.THRESHOLD ? 0 : states[k])
                    + channel.jump().get(neuron));
        }
        return saturated;
    }

    private long exponential(int neuron, long v) {
        long slope = registers.expSlope().get(neuron);
        long power = nearest(
                Extension.WORD.clamp(v - registers.expV().get(neuron)) * slope, Extension.SLOPE_BITS - POWER_BITS);
        if (slope == 0 || power < 0) {
            return 0;
        }
        long whole = power >> POWER_BITS;
        long fraction = power - (whole << POWER_BITS);
        long mantissa = 0;
        for (long coefficient : POWER_CUBIC) {
            mantissa = ((mantissa + coefficient) * fraction) >> POWER_BITS;
        }
        return whole > 30 ? Extension.WORD.max() : (((1L << POWER_BITS) + mantissa) << whole) >> POWER_BITS;
    }

    private static long nearest(long value, long bits) {
        return Datapath.round(value, (int) bits, Rounding.NEAREST);
    }

    private long saturate(long value) {
        saturated |= !Extension.WORD.contains(value);
        return Extension.WORD.clamp(value);
    }
}
