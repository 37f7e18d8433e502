package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** One of NIR's neuron nodes under forward Euler. */
record NirNeuron(Node node, Shape shape, double dt) {
    static final List<String> TYPES = List.of("LIF", "CubaLIF", "IF", "LI", "CubaLI", "I");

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

    /** {@code constant} is added to the input at every step; it must be zero if the node {@link #filtersInput}. */
    Dynamics dynamics(RealParameter constant) {
        node.allow(Stream.concat(Stream.of("type", "input_type", "output_type"), PARAMETERS.stream())
                .toList());
        boolean leaky = NirGraph.type(node).contains("L");
        RealParameter b = leaky ? share(filtersInput() ? "tau_mem" : "tau") : RealParameter.ZERO;
        RealParameter a = filtersInput() ? share("tau_syn") : RealParameter.ONE;
        RealParameter gain = (leaky ? b : RealParameter.of(dt)).times(get("r"));
        RealParameter threshold = spikes(node) ? get("v_threshold") : RealParameter.of(Double.POSITIVE_INFINITY);
        return new Dynamics(
                new Dynamics.Current(
                        a.map(lost -> 1 - lost),
                        filtersInput() && node.has("w_in") ? a.times(get("w_in")) : a,
                        gain,
                        false),
                Dynamics.Voltage.unbounded(
                        b.map(lost -> 1 - lost),
                        (leaky ? b.times(get("v_leak")) : RealParameter.ZERO).plus(gain.times(constant)),
                        RealParameter.ZERO),
                new Dynamics.SpikeRule(
                        threshold,
                        false,
                        IntParameter.of(Reset.VALUE.ordinal()),
                        node.has("v_reset") ? get("v_reset") : RealParameter.ZERO,
                        RealParameter.ZERO,
                        IntParameter.of(1)),
                Dynamics.Extras.NONE,
                Dynamics.Units.NONE);
    }

    private RealParameter share(String key) {
        RealParameter tau = get(key);
        if (tau.min() * (1 + SLACK) < dt) {
            throw node.get(key)
                    .error("it is " + Dimension.TIME.show(tau.min()) + " and dt is " + Dimension.TIME.show(dt)
                            + ", so an Euler step would overshoot. Give the --dt that the graph was exported for.");
        }
        return tau.map(time -> dt / time);
    }

    private RealParameter get(String key) {
        return NirLinear.values(node.get(key), shape);
    }
}
