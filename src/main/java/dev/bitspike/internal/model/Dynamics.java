package dev.bitspike.internal.model;

import java.util.List;

/**
 * One step of a float neuron. Register twins, NIR nodes and physical neurons all come to this form:
 *
 * <pre>
 * u' = keepU * u + inputGain * acc
 * x  = keepV * v + (currentGain * u' + bias) + extras
 * </pre>
 *
 * followed by the clamp, the threshold and the reset of the integer core.
 */
public record Dynamics(Current current, Membrane membrane, Firing firing, Extras extras, Units units)
        implements Neurons {
    /** The synaptic current; {@code old} feeds u to the voltage in place of u'. */
    public record Current(Reals keep, Reals inputGain, Reals gain, boolean old) {}

    /** The voltage; after {@code keep}, it moves {@code linearLeak} toward 0 and stops there. */
    public record Membrane(Reals keep, Reals linearLeak, Reals bias, Reals min, Reals max, Reals initial) {
        public static Membrane unbounded(Reals keep, Reals bias, Reals initial) {
            return new Membrane(
                    keep,
                    Reals.ZERO,
                    bias,
                    Reals.of(Double.NEGATIVE_INFINITY),
                    Reals.of(Double.POSITIVE_INFINITY),
                    initial);
        }
    }

    /**
     * The spike and its reset.
     *
     * @param threshold infinite for a neuron that never fires
     * @param inclusive whether a voltage equal to the threshold fires
     * @param reset ordinals of {@link Reset}
     * @param subtracted what a subtracting reset takes away
     */
    public record Firing(
            Reals threshold, boolean inclusive, Codes reset, Reals vReset, Reals subtracted, Codes refractoryDelay) {}

    /**
     * The float form of an {@link Extension}.
     *
     * @param expGain the exponential term is {@code expGain * exp((v - expV) * expSlope)}
     * @param noise the standard deviation added to the voltage each step
     */
    public record Extras(List<Channel> channels, Reals expGain, Reals expV, Reals expSlope, Reals noise) {
        public static final Extras NONE = new Extras(List.of(), Reals.ZERO, Reals.ZERO, Reals.ZERO, Reals.ZERO);

        public boolean isEmpty() {
            return channels.isEmpty() && expGain.isAll(0) && noise.isAll(0);
        }
    }

    /**
     * An extra state: {@code s = state + inputGain * acc} acts through {@code gain}, and becomes {@code keep * s + coupling * (v - reversal)}.
     */
    public record Channel(
            String name,
            ChannelKind kind,
            Reals keep,
            Reals jump,
            Reals reversal,
            Reals coupling,
            Reals gain,
            Reals inputGain) {}

    /** The units of u and v: "A", "V", "counts", or empty for a pure number. */
    public record Units(String u, String v) {
        public static final Units COUNTS = new Units("counts", "counts");
        public static final Units NONE = new Units("", "");
    }

    @Override
    public List<String> channelNames() {
        return extras.channels().stream().map(Channel::name).toList();
    }
}
