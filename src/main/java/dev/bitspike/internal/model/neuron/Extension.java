package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.util.List;

/**
 * Registers for what Loihi cannot express; docs/extension.md defines them bit for bit.
 *
 * @param expV the voltage at which the exponential term is one count
 * @param expSlope doublings of that term per count of voltage, times 2^32; 0 turns it off
 * @param noiseGain counts per unit of the noise draw, times 2^12
 */
public record Extension(List<Channel> channels, IntParameter expV, IntParameter expSlope, IntParameter noiseGain) {
    public static final Extension NONE =
            new Extension(List.of(), IntParameter.ZERO, IntParameter.ZERO, IntParameter.ZERO);

    public static final int DECAY_BITS = 24;
    public static final int COUPLING_BITS = 24;
    public static final int SLOPE_BITS = 32;
    public static final int NOISE_BITS = 12;

    /** The range of a channel's state, and of every signed register. */
    public static final Range WORD = new Range(-Integer.MAX_VALUE, Integer.MAX_VALUE);

    public static final Range GAIN = new Range(0, Integer.MAX_VALUE);
    public static final Range DECAY = new Range(0, 1 << DECAY_BITS);
    public static final Range FRACTION_BITS = new Range(0, 47);
    public static final Range INPUT_SHIFT = new Range(0, 31);

    /** One extra state variable of each neuron. */
    public record Channel(
            String name,
            ChannelKind kind,
            IntParameter decay,
            IntParameter jump,
            IntParameter eRev,
            IntParameter coupling,
            IntParameter fractionBits,
            IntParameter inputShift) {}

    public Extension {
        channels = List.copyOf(channels);
        Limits.require("channels", channels.size(), Limits.CHANNELS);
    }

    public boolean isEmpty() {
        return channels.isEmpty() && expSlope.isAll(0) && noiseGain.isAll(0);
    }
}
