package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One of NIR's neuron nodes under forward Euler.
 *
 * @param graphReset the reset of a node that names none
 */
record NirNeuron(Node node, Shape shape, double dt, Reset graphReset, Consumer<String> notes) {
    static final List<String> TYPES = List.of("LIF", "CubaLIF", "IF", "LI", "CubaLI", "I");

    /** The keys that NIR lacks, and only an override gives. */
    static final List<String> CHOICES = List.of("reset", "v_init", "readout");

    private static final List<String> PARAMETERS =
            List.of("tau", "tau_mem", "tau_syn", "r", "v_leak", "v_threshold", "v_reset", "w_in");

    /** A float32 time constant that was meant to equal dt misses it by less. */
    private static final double SLACK = 1e-5;

    static boolean spikes(Node node) {
        return NirGraph.type(node).endsWith("F");
    }

    /** The shape of its largest parameter. */
    static int[] statedShape(Node node) {
        return PARAMETERS.stream()
                .flatMap(key -> node.find(key).stream())
                .map(value -> ArrayReader.IN_PLACE.read(value, null, shape -> true))
                .max(Comparator.comparingInt(NumberArray::size))
                .map(NumberArray::shape)
                .orElse(new int[0]);
    }

    /** Whether an input passes through a current that lasts, so that a constant one is not the same as a bias. */
    boolean filtersInput() {
        return NirGraph.type(node).startsWith("Cuba");
    }

    Reset reset() {
        return node.find("reset").map(mode -> mode.choice(Reset.class)).orElse(graphReset);
    }

    /** {@code constant} is added to the input at every step; it must be zero if the node {@link #filtersInput}. */
    Dynamics dynamics(RealParameter constant) {
        node.allow(Stream.of(List.of("type", "input_type", "output_type", "metadata"), PARAMETERS, CHOICES)
                .flatMap(List::stream)
                .toList());
        boolean leaky = NirGraph.type(node).contains("L");
        String tau = filtersInput() ? "tau_mem" : "tau";
        RealParameter b = leaky ? share(tau) : RealParameter.ZERO;
        RealParameter a = filtersInput() ? share("tau_syn") : RealParameter.ONE;
        RealParameter gain = leaky ? gain(b, tau, "r") : RealParameter.of(dt).times(get("r"));
        if (!leaky && dt != 1 && get("r").isAll(1)) {
            notes.accept(
                    node.place() + ": with r = 1, a step of " + Dimension.TIME.show(dt) + " adds only "
                            + Decimals.show(dt)
                            + " of the input to v. Sinabs and others export r = 1 for a step of 1 s: if this graph is such, give --dt 1s.");
        }
        Dynamics.SpikeRule firing = firing();
        return new Dynamics(
                new Dynamics.Current(
                        a.map(lost -> 1 - lost),
                        filtersInput() && node.has("w_in") ? gain(a, "tau_syn", "w_in") : a,
                        gain,
                        false),
                Dynamics.Voltage.unbounded(
                        b.map(lost -> 1 - lost),
                        (leaky ? b.times(get("v_leak")) : RealParameter.ZERO).plus(gain.times(constant)),
                        initial(firing, leaky)),
                firing,
                Dynamics.Extras.NONE,
                Dynamics.Units.NONE);
    }

    private Dynamics.SpikeRule firing() {
        if (!spikes(node)) {
            return Dynamics.SpikeRule.NEVER;
        }
        RealParameter threshold = NirLinear.valuesOrInfinite(node.get("v_threshold"), shape);
        if (threshold.isAll(Double.POSITIVE_INFINITY)) {
            return Dynamics.SpikeRule.NEVER;
        }
        if (Double.isInfinite(threshold.magnitude())) {
            throw node.get("v_threshold")
                    .error("some thresholds are infinite. Make all finite, or all +inf for a read-out.");
        }
        RealParameter vReset = node.has("v_reset") ? get("v_reset") : RealParameter.ZERO;
        RealParameter span = threshold.zip(vReset, (high, low) -> high - low);
        if (span.min() < 0 && reset() == Reset.SUBTRACT) {
            throw node.error(
                    "v_reset is above v_threshold, so a reset by subtraction would raise v. Set a lower v_reset.");
        }
        if (span.min() < 0 && !node.has("v_reset")) {
            notes.accept(node.place()
                    + ": it has no v_reset, so it resets to 0, which is above its threshold. Set its v_reset.");
        }
        return new Dynamics.SpikeRule(
                threshold,
                false,
                IntParameter.of(reset().ordinal()),
                vReset,
                reset() == Reset.SUBTRACT ? span : RealParameter.ZERO,
                IntParameter.of(1));
    }

    /** Frameworks start at 0, but a neuron whose threshold is below that would fire at once. */
    private RealParameter initial(Dynamics.SpikeRule firing, boolean leaky) {
        if (node.has("v_init")) {
            return get("v_init");
        }
        if (firing.threshold().min() >= 0) {
            return RealParameter.ZERO;
        }
        notes.accept(node.place() + ": a neuron whose threshold is below 0 starts at " + (leaky ? "v_leak" : "v_reset")
                + ", and not at 0. The node's v_init sets another start.");
        return firing.threshold()
                .zip(leaky ? get("v_leak") : firing.vReset(), (threshold, rest) -> threshold < 0 ? rest : 0);
    }

    private RealParameter share(String key) {
        RealParameter tau = NirLinear.valuesOrInfinite(node.get(key), shape);
        if (tau.min() <= 0) {
            throw node.get(key)
                    .error("it is " + Dimension.TIME.show(tau.min())
                            + (tau.min() < 0
                                    ? ", and a negative time constant makes the state grow: training took a decay factor above 1. Clamp it to 0 ... 1, as the framework does, and export again."
                                    : ". Export a positive time constant."));
        }
        if (tau.min() * (1 + SLACK) < dt) {
            throw node.get(key)
                    .error("it is " + Dimension.TIME.show(tau.min()) + " and dt is " + Dimension.TIME.show(dt)
                            + ", so an Euler step would overshoot. Give the --dt that the graph was exported for.");
        }
        return tau.map(time -> dt / time);
    }

    /** The share dt / tau times a factor. Exporters write the factor as tau / dt, so where both are infinite the product is 1. */
    private RealParameter gain(RealParameter share, String tau, String key) {
        RealParameter factor = share.min() == 0 ? NirLinear.valuesOrInfinite(node.get(key), shape) : get(key);
        RealParameter gain =
                share.zip(factor, (lost, value) -> lost == 0 && value == Double.POSITIVE_INFINITY ? 1 : lost * value);
        if (!Double.isFinite(gain.magnitude())) {
            throw node.get(key)
                    .error("it is infinite where " + tau + " is not. Export the graph with finite parameters.");
        }
        if (share.min() == 0) {
            boolean deaf =
                    share.zip(gain, (lost, value) -> lost + Math.abs(value)).min() == 0;
            notes.accept(node.get(tau).place() + ": an infinite time constant is read as no leak. "
                    + (deaf
                            ? "With a finite " + key
                                    + ", NIR's equation then lets no input in: for an integrator, export an IF node, or an infinite "
                                    + key + "."
                            : "With " + key + " infinite too, each step adds the whole input."));
        }
        return gain;
    }

    private RealParameter get(String key) {
        return NirLinear.values(node.get(key), shape);
    }
}
