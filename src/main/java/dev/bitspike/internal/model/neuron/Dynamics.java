package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.support.Range;
import java.util.List;

/**
 * One step of a float neuron. Registers, NIR nodes and physical neurons all come to this form:
 *
 * <pre>
 * u' = keepU * u + inputGain * acc
 * x  = keepV * v + (currentGain * u' + bias) + extras
 * </pre>
 *
 * followed by the clamp, the threshold and the reset of the integer core.
 */
public record Dynamics(Current current, Voltage membrane, SpikeRule firing, Extras extras, Units units)
        implements Neurons {

    /** The synaptic current; {@code old} feeds u to the voltage in place of u'. */
    public record Current(RealParameter keep, RealParameter inputGain, RealParameter gain, boolean old) {}

    /** The voltage; after {@code keep}, it moves {@code linearLeak} toward 0 and stops there. */
    public record Voltage(
            RealParameter keep,
            RealParameter linearLeak,
            RealParameter bias,
            RealParameter min,
            RealParameter max,
            RealParameter initial) {
        public static Voltage unbounded(RealParameter keep, RealParameter bias, RealParameter initial) {
            return new Voltage(
                    keep,
                    RealParameter.ZERO,
                    bias,
                    RealParameter.of(Double.NEGATIVE_INFINITY),
                    RealParameter.of(Double.POSITIVE_INFINITY),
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
    public record SpikeRule(
            RealParameter threshold,
            boolean inclusive,
            IntParameter reset,
            RealParameter vReset,
            RealParameter subtracted,
            IntParameter refractoryDelay,
            Overshoot overshoot) {
        public SpikeRule(
                RealParameter threshold,
                boolean inclusive,
                IntParameter reset,
                RealParameter vReset,
                RealParameter subtracted,
                IntParameter refractoryDelay) {
            this(threshold, inclusive, reset, vReset, subtracted, refractoryDelay, Overshoot.OF_A_CORE);
        }

        /** That of a read-out. */
        public static final SpikeRule NEVER = new SpikeRule(
                RealParameter.of(Double.POSITIVE_INFINITY),
                false,
                IntParameter.of(Reset.VALUE.ordinal()),
                RealParameter.ZERO,
                RealParameter.ZERO,
                IntParameter.of(1));
    }

    /**
     * What a neuron does with a voltage far above its threshold.
     *
     * @param mostSpikes it fires once for each whole threshold in the voltage, up to so many times, and subtracts for each
     * @param doublesThreshold whether the threshold is doubled for a step that begins above it, as in snnTorch without {@code reset_delay}
     */
    public record Overshoot(int mostSpikes, boolean doublesThreshold) {
        /** A core fires once, and keeps the rest. */
        public static final Overshoot OF_A_CORE = new Overshoot(1, false);
    }

    /**
     * The float form of an {@link Extension}.
     *
     * @param expGain the exponential term is {@code expGain * exp((v - expV) * expSlope)}
     * @param noise the standard deviation added to the voltage each step
     */
    public record Extras(
            List<ChannelDynamics> channels,
            RealParameter expGain,
            RealParameter expV,
            RealParameter expSlope,
            RealParameter noise) {
        public static final Extras NONE =
                new Extras(List.of(), RealParameter.ZERO, RealParameter.ZERO, RealParameter.ZERO, RealParameter.ZERO);

        public boolean isEmpty() {
            return channels.isEmpty() && expGain.isAll(0) && noise.isAll(0);
        }
    }

    /**
     * An extra state: {@code s = state + inputGain * acc} acts through {@code gain}, and becomes {@code keep * s + coupling * (v - reversal)}.
     */
    public record ChannelDynamics(
            String name,
            ChannelKind kind,
            RealParameter keep,
            RealParameter jump,
            RealParameter reversal,
            RealParameter coupling,
            RealParameter gain,
            RealParameter inputGain) {}

    /** The units of u and v: "A", "V", "counts", or empty for a pure number. */
    public record Units(String u, String v) {
        public static final Units COUNTS = new Units("counts", "counts");
        public static final Units NONE = new Units("", "");
    }

    @Override
    public List<String> channelNames() {
        return extras.channels().stream().map(ChannelDynamics::name).toList();
    }

    /** The nearest neuron whose form the integer core has. */
    public Dynamics inCoreForm(int size) {
        // A core subtracts its threshold, which is never negative.
        RealParameter modes = firing.reset
                .toReals()
                .zip(firing.subtracted, (mode, amount) -> amount < 0 ? Reset.NONE.ordinal() : mode);
        return new Dynamics(
                current,
                membrane,
                new SpikeRule(
                        firing.threshold,
                        firing.inclusive,
                        IntParameter.of(modes.isShared() ? 1 : size, i -> (long) modes.get(i)),
                        firing.vReset,
                        firing.subtracted.map(amount -> Math.max(0, amount)),
                        firing.refractoryDelay),
                extras,
                units);
    }

    public boolean isInCoreForm() {
        return firing.overshoot.mostSpikes == 1
                && !firing.overshoot.doublesThreshold
                && !(units.equals(Units.NONE) && firing.subtracted.min() < 0);
    }

    @Override
    public boolean firesSeveral() {
        return firing.overshoot.mostSpikes > 1;
    }

    @Override
    public boolean sendsValues() {
        return firesSeveral();
    }

    @Override
    public Range spikeType() {
        return new Range(0, firing.overshoot.mostSpikes);
    }

    /** The same neuron as a read-out, which never fires. */
    public Dynamics withoutSpikes() {
        return new Dynamics(current, membrane, SpikeRule.NEVER, extras, units);
    }

    @Override
    public boolean isPlain() {
        return extras.isEmpty();
    }
}
