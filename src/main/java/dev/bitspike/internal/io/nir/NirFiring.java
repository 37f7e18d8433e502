package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.Decimals;
import java.util.List;
import java.util.function.Consumer;

/**
 * The spike and the reset of one of NIR's neuron nodes, as a framework has them.
 *
 * @param reset the node's own, or else the graph's
 * @param recurrent whether its spikes come back to it through linear nodes alone
 */
record NirFiring(Node node, Shape shape, Framework framework, Reset reset, boolean recurrent, Consumer<String> notes) {
    static final String TO_VALUE = "to the value v_reset";

    /** The frameworks count spikes in 32-bit floats, which hold no larger count exactly. */
    private static final int MOST_SPIKES = 1 << 24;

    /** Where less of the voltage is kept, a late subtraction is no longer moved before the decay, since it would grow too large for the word. */
    private static final double LEAST_KEPT = 1.0 / 16;

    /** Gives the neurons, which do not fire yet, their spike. */
    Dynamics addTo(Dynamics silent) {
        if (!NirNeuron.spikes(node)) {
            return silent;
        }
        RealParameter threshold = NirLinear.valuesOrInfinite(node.get("v_threshold"), shape);
        if (threshold.isAll(Double.POSITIVE_INFINITY)) {
            return silent;
        }
        if (Double.isInfinite(threshold.magnitude())) {
            throw node.get("v_threshold")
                    .error("some thresholds are infinite. Make all finite, or all +inf for a read-out.");
        }
        RealParameter vReset = node.has("v_reset") ? NirLinear.values(node.get("v_reset"), shape) : RealParameter.ZERO;
        RealParameter span = threshold.zip(vReset, (high, low) -> high - low);
        boolean named = framework != Framework.NIR;
        if (span.min() < 0 && reset == Reset.SUBTRACT && !named) {
            throw node.error(
                    "v_reset is above v_threshold, so a reset by subtraction would raise v. Set a lower v_reset.");
        }
        if (span.min() < 0 && !node.has("v_reset") && !named) {
            notes.accept(node.place()
                    + ": it has no v_reset, so it resets to 0, which is above its threshold. Set its v_reset.");
        }
        if (vReset.zip(silent.membrane().min(), (target, least) -> target - least)
                        .min()
                < 0) {
            throw node.get("v_min")
                    .error("it is above v_reset. Give a v_min of at most " + Decimals.show(vReset.min()) + ".");
        }
        RealParameter keep = silent.membrane().keep();
        boolean subtractsLate = reset == Reset.SUBTRACT && isLate();
        boolean onChannel = subtractsLate && keep.min() < LEAST_KEPT;
        RealParameter subtracted = reset != Reset.SUBTRACT || onChannel
                ? RealParameter.ZERO
                : subtractsLate ? span.zip(keep, (amount, kept) -> amount / kept) : span;
        Dynamics.SpikeRule firing = new Dynamics.SpikeRule(
                threshold,
                framework.has(Framework.Trait.FIRES_AT_THRESHOLD),
                IntParameter.of((onChannel ? Reset.NONE : reset).ordinal()),
                vReset,
                subtracted,
                losesAStep() ? IntParameter.of(shape.size(), i -> span.get(i) < 0 ? 1 : 2) : IntParameter.of(1),
                overshoot(threshold));
        Dynamics.Current current = silent.current();
        Dynamics.Voltage membrane = silent.membrane();
        // A late reset looks at the last voltage, so a start above the threshold counts as a spike. Where v_reset is
        // above it too, the neuron loses every step.
        RealParameter owed = subtractsLate
                ? membrane.initial()
                        .zip(threshold, (start, level) -> start > level ? -1 : 0)
                        .times(subtracted)
                : RealParameter.ZERO;
        RealParameter moves = span.map(each -> losesAStep() && each < 0 ? 0 : 1);
        return new Dynamics(
                new Dynamics.Current(
                        current.keep(), current.inputGain(), current.gain().times(moves), current.old()),
                new Dynamics.Voltage(
                        keep,
                        membrane.linearLeak(),
                        membrane.bias().times(moves),
                        membrane.min(),
                        membrane.max(),
                        membrane.initial().plus(owed)),
                firing,
                onChannel ? subtraction(span, keep) : silent.extras(),
                silent.units());
    }

    /** The reset, for the line that says what was assumed. */
    String words() {
        return switch (reset) {
            case VALUE -> TO_VALUE + (losesAStep() ? ", a step late" : "");
            case SUBTRACT -> "subtract the threshold" + (isLate() ? ", a step late" : "");
            case NONE -> "none";
        };
    }

    private boolean isLate() {
        return framework.has(Framework.Trait.RESETS_LATE)
                && NirNeuron.flag(node, "reset_delay").orElse(true);
    }

    /** snnTorch's {@code Synaptic} and {@code RLeaky} zero the next step's voltage, input and all. Its {@code Leaky} zeroes only the old one. */
    private boolean losesAStep() {
        return reset == Reset.VALUE && isLate() && (NirNeuron.filtersInput(node) || recurrent);
    }

    private Dynamics.Overshoot overshoot(RealParameter threshold) {
        int most = node.find("max_spikes")
                .map(given -> given.integer(1, MOST_SPIKES))
                .orElse(framework.has(Framework.Trait.FIRES_SEVERAL) ? MOST_SPIKES : 1);
        if (most > 1 && threshold.min() <= 0) {
            throw node.get("v_threshold")
                    .error(
                            "it is " + Decimals.show(threshold.min()) + ", and " + framework.title()
                                    + " counts spikes as v over the threshold. Export a positive one, or set the node's max_spikes to 1.");
        }
        return new Dynamics.Overshoot(
                most, reset == Reset.SUBTRACT && framework.has(Framework.Trait.RESETS_LATE) && !isLate());
    }

    /** A current that a spike sets to minus the threshold, and that lasts for the next step. */
    private Dynamics.Extras subtraction(RealParameter span, RealParameter keep) {
        notes.accept(node.place() + ": a neuron keeps only " + Decimals.significant(keep.min(), 2)
                + " of its voltage in a step, so the late subtraction takes a channel of the extension.");
        return new Dynamics.Extras(
                List.of(new Dynamics.ChannelDynamics(
                        "reset",
                        ChannelKind.CURRENT,
                        RealParameter.ZERO,
                        span.map(amount -> -amount),
                        RealParameter.ZERO,
                        RealParameter.ZERO,
                        RealParameter.ONE,
                        RealParameter.ZERO)),
                RealParameter.ZERO,
                RealParameter.ZERO,
                RealParameter.ZERO,
                RealParameter.ZERO);
    }
}
