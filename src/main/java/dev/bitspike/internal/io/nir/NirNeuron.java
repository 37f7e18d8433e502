package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of NIR's neuron nodes below its threshold, stepped as a framework does. {@code dt} is the step in the unit of the file's time constants. */
record NirNeuron(Node node, Shape shape, Framework framework, double dt, Consumer<String> notes) {
    static final String THRESHOLD = "Threshold";
    static final List<String> TYPES = List.of("LIF", "CubaLIF", "IF", "LI", "CubaLI", "I", THRESHOLD);

    /** The keys that NIR lacks, and only an override gives. */
    static final List<String> CHOICES =
            List.of("reset", "v_init", "v_min", "readout", "reset_delay", "max_spikes", "norm_input");

    private static final List<String> PARAMETERS =
            List.of("tau", "tau_mem", "tau_syn", "r", "v_leak", "v_threshold", "v_reset", "w_in", "threshold");

    /** A float32 time constant that was meant to equal dt misses it by less. */
    private static final double SLACK = 1e-5;

    /** The most by which the roundings of an export in float32 move a share, relative to it. */
    private static final double EXPORT_ERROR = 4e-7;

    private enum Flag {
        FALSE,
        TRUE
    }

    static boolean spikes(Node node) {
        return NirGraph.type(node).endsWith("F") || NirGraph.type(node).equals(THRESHOLD);
    }

    /** Whether an input passes through a current that lasts, so that a constant one is not the same as a bias. */
    static boolean filtersInput(Node node) {
        return NirGraph.type(node).startsWith("Cuba");
    }

    static Optional<Boolean> flag(Node node, String key) {
        return node.find(key).map(value -> value.choice(Flag.class) == Flag.TRUE);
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

    /** The step for which a framework's exporter would have written the node's first neuron; empty if that does not show. */
    static OptionalDouble exportedDt(Node node, Framework framework) {
        List<Double> values = Stream.of(tauKey(node), "r")
                .flatMap(key -> node.find(key).stream())
                .flatMap(value -> Arrays.stream(ArrayReader.IN_PLACE
                                .read(value, null, shape -> true)
                                .values())
                        .limit(1)
                        .boxed())
                .toList();
        return values.size() < 2
                ? OptionalDouble.empty()
                : framework.resistance().dt(values.get(0), values.get(1)).stream()
                        .map(exact ->
                                new BigDecimal(exact).round(new MathContext(5)).doubleValue())
                        .findFirst();
    }

    private static String tauKey(Node node) {
        return filtersInput(node) ? "tau_mem" : "tau";
    }

    /** Neurons that never fire. {@code constant} is added to the input at every step; it must be zero if the node {@link #filtersInput}. */
    Dynamics dynamics(RealParameter constant) {
        requireKnownKeys();
        boolean leaky = NirGraph.type(node).contains("L");
        boolean filters = filtersInput(node);
        RealParameter b = leaky ? lost(tauKey(node)) : RealParameter.ZERO;
        RealParameter a = filters ? lost("tau_syn") : RealParameter.ONE;
        RealParameter gain = leaky ? gain(leakyGain(), tauKey(node), "r") : integratorGain();
        noteForeignResistance(leaky);
        RealParameter least = node.has("v_min") ? get("v_min") : RealParameter.of(Double.NEGATIVE_INFINITY);
        return new Dynamics(
                new Dynamics.Current(
                        a.map(lost -> 1 - lost),
                        filters ? gain(framework.gains().current(), "tau_syn", "w_in") : a,
                        gain,
                        false),
                new Dynamics.Voltage(
                        b.map(lost -> 1 - lost),
                        RealParameter.ZERO,
                        (leaky ? b.times(get("v_leak")) : RealParameter.ZERO).plus(gain.times(constant)),
                        least,
                        RealParameter.of(Double.POSITIVE_INFINITY),
                        initial(leaky)),
                Dynamics.SpikeRule.NEVER,
                Dynamics.Extras.NONE,
                Dynamics.Units.NONE);
    }

    private void requireKnownKeys() {
        node.allow(Stream.of(List.of("type", "input_type", "output_type", "metadata"), PARAMETERS, CHOICES)
                .flatMap(List::stream)
                .toList());
        for (String key : List.of("reset_delay", "max_spikes", "norm_input")) {
            List<Framework> takers = Stream.of(Framework.values())
                    .filter(each -> each.nodeChoices().stream()
                            .anyMatch(choice -> choice.path().equals(key)))
                    .toList();
            if (node.has(key) && !takers.contains(framework)) {
                throw node.get(key)
                        .error(key + " belongs to "
                                + takers.stream()
                                        .map(each -> "--from " + Names.key(each))
                                        .collect(Collectors.joining(" or "))
                                + ". Give that, or remove it.");
            }
        }
    }

    private Framework.Gain leakyGain() {
        return flag(node, "norm_input")
                .map(normed -> normed ? Framework.Gain.LOST : Framework.Gain.WHOLE)
                .orElse(
                        NirGraph.type(node).equals("LI")
                                ? framework.gains().leakyReadout()
                                : framework.gains().leaky());
    }

    private RealParameter integratorGain() {
        if (framework.gains().integrator() == Framework.Gain.WHOLE) {
            return RealParameter.ONE;
        }
        if (dt != 1 && get("r").isAll(1)) {
            notes.accept(
                    node.place() + ": with r = 1, a step of " + Dimension.TIME.show(dt) + " adds only "
                            + Decimals.show(dt)
                            + " of the input to v. Sinabs and Norse export r = 1 and add it all: if this graph is theirs, give --from. For others, give --dt 1s.");
        }
        return get("r").map(r -> asTrained(dt * r));
    }

    /** Some frameworks' steps do not use r, so a file that is not what their exporter writes would pass unseen. */
    private void noteForeignResistance(boolean leaky) {
        OptionalDouble exported = exportedDt(node, framework);
        if (exported.isPresent() && Math.abs(exported.getAsDouble() / dt - 1) > 1e-3) {
            notes.accept(node.place() + ": " + framework.title() + " writes its r for a step of "
                    + Dimension.TIME.show(exported.getAsDouble()) + ", and dt is " + Dimension.TIME.show(dt)
                    + ". Check --from and --dt.");
        } else if (framework.resistance() == Framework.ExportedResistance.ONE
                && !NirLinear.valuesOrInfinite(node.get("r"), shape).isAll(1)) {
            notes.accept(node.place() + ": " + framework.title() + " writes an r of 1, and this is another"
                    + ((leaky ? leakyGain() : framework.gains().integrator()) == Framework.Gain.OF_NIR
                            ? ""
                            : ", which is not used")
                    + ". Check --from.");
        }
    }

    /** Most frameworks start at 0. Where none is named, a neuron whose threshold is below that would fire at once, and starts at rest instead. */
    private RealParameter initial(boolean leaky) {
        if (node.has("v_init")) {
            return get("v_init");
        }
        RealParameter rest = leaky ? get("v_leak") : node.has("v_reset") ? get("v_reset") : RealParameter.ZERO;
        if (framework != Framework.NIR || !spikes(node)) {
            return framework.has(Framework.Trait.STARTS_AT_REST) ? rest : RealParameter.ZERO;
        }
        RealParameter threshold = NirLinear.valuesOrInfinite(node.get("v_threshold"), shape);
        if (threshold.min() < 0) {
            notes.accept(node.place() + ": a neuron whose threshold is below 0 starts at "
                    + (leaky ? "v_leak" : "v_reset") + ", and not at 0. The node's v_init sets another start.");
        }
        return threshold.zip(rest, (level, start) -> level < 0 ? start : 0);
    }

    /** The share of a state that a step loses. */
    private RealParameter lost(String key) {
        RealParameter tau = NirLinear.valuesOrInfinite(node.get(key), shape);
        boolean exponential = framework.has(Framework.Trait.DECAYS_EXPONENTIALLY);
        if (framework.has(Framework.Trait.CLAMPS_DECAYS) && tau.map(Math::abs).min() > 0) {
            if (tau.min() * (1 + SLACK) < dt) {
                notes.accept(node.get(key).place() + ": it gives a decay factor outside 0 ... 1, which is clamped, as "
                        + framework.title() + " does.");
            }
            return tau.map(time -> asTrained(Math.max(0, Math.min(1, dt / time))));
        }
        if (tau.min() <= 0) {
            throw node.get(key)
                    .error("it is " + Dimension.TIME.show(tau.min())
                            + (tau.min() < 0
                                    ? ", and a negative time constant makes the state grow: training took a decay factor above 1. Clamp it to 0 ... 1, as the framework does, and export again."
                                    : ". Export a positive time constant."));
        }
        if (!exponential && tau.min() * (1 + SLACK) < dt) {
            throw node.get(key)
                    .error("it is " + Dimension.TIME.show(tau.min()) + " and dt is " + Dimension.TIME.show(dt)
                            + ", so an Euler step would overshoot. Give the --dt that the graph was exported for.");
        }
        return tau.map(time -> exponential ? -StrictMath.expm1(-dt / time) : asTrained(dt / time));
    }

    private RealParameter gain(Framework.Gain gain, String tau, String factor) {
        return switch (gain) {
            case OF_NIR -> eulerGain(tau, factor);
            case WHOLE -> RealParameter.ONE;
            case KEPT -> lost(tau).map(lost -> 1 - lost);
            case LOST -> lost(tau);
        };
    }

    /** The share dt / tau times a factor. Exporters write the factor as tau / dt, so where both are infinite the product is 1. */
    private RealParameter eulerGain(String tau, String key) {
        RealParameter share = NirLinear.valuesOrInfinite(node.get(tau), shape).map(time -> dt / time);
        if (key.equals("w_in") && !node.has(key)) {
            return share.map(this::asTrained);
        }
        boolean endless = share.map(Math::abs).min() == 0;
        RealParameter factor = endless ? NirLinear.valuesOrInfinite(node.get(key), shape) : get(key);
        RealParameter gain = share.zip(
                factor, (lost, value) -> lost == 0 && value == Double.POSITIVE_INFINITY ? 1 : asTrained(lost * value));
        if (!Double.isFinite(gain.magnitude())) {
            throw node.get(key)
                    .error("it is infinite where " + tau + " is not. Export the graph with finite parameters.");
        }
        if (endless) {
            boolean deaf = share.zip(gain, (lost, value) -> Math.abs(lost) + Math.abs(value))
                            .min()
                    == 0;
            notes.accept(node.get(tau).place() + ": an infinite time constant is read as no leak. "
                    + (deaf
                            ? "With a finite " + key
                                    + ", NIR's equation then lets no input in: for an integrator, export an IF node, or an infinite "
                                    + key + "."
                            : "With " + key + " infinite too, each step adds the whole input."));
        }
        return gain;
    }

    /**
     * Undoes the rounding of an export: a share of 1/2 comes back from a float32 time constant as 0.50000001. With weights
     * on a binary grid, voltages often equal the threshold, and that last digit would decide their spikes.
     */
    private double asTrained(double share) {
        double shortFraction = Math.rint(share * 4096) / 4096;
        return framework != Framework.NIR && Math.abs(share - shortFraction) <= EXPORT_ERROR * Math.abs(share)
                ? shortFraction
                : share;
    }

    private RealParameter get(String key) {
        return NirLinear.values(node.get(key), shape);
    }
}
