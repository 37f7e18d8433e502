package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Threefry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A population's {@code neuron}: parameters with units. */
record NeuronReader(ArrayReader arrays, String name, Shape shape, long seed) {
    /** Three values typed to four digits still agree. */
    private static final double AGREEMENT = 1e-3;

    PhysicalNeuron read(Node node) {
        node.allow(
                "tau_m",
                "c_m",
                "r_m",
                "g_l",
                "v_rest",
                "v_threshold",
                "v_reset",
                "v_init",
                "reset",
                "t_ref",
                "raised_threshold",
                "spike_conductances",
                "exponential",
                "adaptation_current",
                "synapses",
                "noise",
                "current");
        PhysicalNeuron.Membrane membrane = membrane(node);
        Optional<Node> current = node.find("current");
        boolean described = current.isPresent()
                && current.get() instanceof Node.Mapping
                && !current.get().has("values");
        if (described) {
            current.get()
                    .allow(Stream.concat(WaveReader.KINDS.stream(), Stream.of("unit", "uniform", "offset"))
                            .toList());
        }
        PhysicalNeuron neuron = new PhysicalNeuron(
                membrane,
                firing(node, membrane.rest()),
                described
                        ? constantPart(current.get())
                        : current.map(value -> arrays.perNeuron(value, shape, Dimension.CURRENT))
                                .orElse(RealParameter.ZERO),
                described
                        ? new WaveReader(arrays, shape, true)
                                .read(current.get())
                                .orElse(null)
                        : null,
                node.find("synapses").map(Node::entries).orElse(Map.of()).entrySet().stream()
                        .map(entry -> synapse(entry.getKey(), entry.getValue()))
                        .toList(),
                node.find("spike_conductances").map(Node::items).orElse(List.of()).stream()
                        .map(this::spikeConductance)
                        .toList(),
                node.find("exponential").map(this::exponential).orElse(null),
                node.find("adaptation_current").map(this::adaptation).orElse(null),
                node.find("noise").map(this::noise).orElse(RealParameter.ZERO));
        node.located(() -> Limits.require(
                "synapses and spike conductances",
                neuron.synapses().size() + neuron.spikeConductances().size(),
                Limits.CHANNELS - 4));
        return neuron;
    }

    private PhysicalNeuron.Membrane membrane(Node node) {
        Optional<RealParameter> tau = node.find("tau_m").map(value -> positive(value, Dimension.TIME));
        Optional<RealParameter> capacitance = node.find("c_m").map(value -> positive(value, Dimension.CAPACITANCE));
        Optional<RealParameter> byResistance = node.find("r_m")
                .map(value -> positive(value, Dimension.RESISTANCE).map(resistance -> 1 / resistance));
        Optional<RealParameter> leak = node.find("g_l")
                .map(value -> positive(value, Dimension.CONDUCTANCE))
                .or(() -> byResistance);
        if (Stream.of(tau, capacitance, leak).filter(Optional::isPresent).count() < 2) {
            throw node.error("the membrane is not described. Give two of tau_m, c_m and r_m (or g_l).");
        }
        RealParameter g = leak.orElseGet(() -> capacitance.orElseThrow().zip(tau.orElseThrow(), (c, time) -> c / time));
        RealParameter c = capacitance.orElseGet(() -> tau.orElseThrow().times(g));
        for (int i = 0; i < shape.size(); i++) {
            if (byResistance.isPresent() && Math.abs(byResistance.get().get(i) / g.get(i) - 1) > AGREEMENT) {
                throw node.error("g_l is " + Dimension.CONDUCTANCE.show(g.get(i)) + ", but 1 / r_m is "
                        + Dimension.CONDUCTANCE.show(byResistance.get().get(i)) + ". Give only one.");
            }
            if (tau.isPresent() && Math.abs(tau.get().get(i) * g.get(i) / c.get(i) - 1) > AGREEMENT) {
                throw node.get("tau_m")
                        .error("it is " + Dimension.TIME.show(tau.get().get(i)) + ", but r_m times c_m is "
                                + Dimension.TIME.show(c.get(i) / g.get(i)) + ". Give only two of the three.");
            }
        }
        RealParameter rest = voltage(node.get("v_rest"));
        return new PhysicalNeuron.Membrane(
                c, g, rest, node.find("v_init").map(this::voltage).orElse(rest));
    }

    private PhysicalNeuron.Firing firing(Node node, RealParameter rest) {
        RealParameter threshold = voltage(node.get("v_threshold"));
        RealParameter vReset = node.find("v_reset").map(this::voltage).orElse(rest);
        requireBelow(vReset, threshold, node.find("v_reset").orElse(node.get("v_rest")), "v_reset", "v_threshold");
        Optional<PhysicalNeuron.RaisedThreshold> raised = node.find("raised_threshold")
                .map(each -> {
                    each.allow("to", "tau");
                    RealParameter to = voltage(each.get("to"));
                    requireBelow(threshold, to, each.get("to"), "v_threshold", "raised_threshold.to");
                    return new PhysicalNeuron.RaisedThreshold(to, tau(each));
                });
        return new PhysicalNeuron.Firing(
                threshold,
                node.find("reset")
                        .map(mode -> arrays.resets(mode, shape))
                        .orElse(IntParameter.of(Reset.VALUE.ordinal())),
                vReset,
                node.find("t_ref")
                        .map(value -> arrays.perNeuron(value, shape, Dimension.TIME, ArrayReader::notNegative))
                        .orElse(RealParameter.ZERO),
                raised.orElse(null));
    }

    private void requireBelow(RealParameter low, RealParameter high, Node node, String lowKey, String highKey) {
        for (int i = 0; i < shape.size(); i++) {
            if (low.get(i) >= high.get(i)) {
                throw node.error(lowKey + " (" + Dimension.VOLTAGE.show(low.get(i)) + ") is not below " + highKey + " ("
                        + Dimension.VOLTAGE.show(high.get(i)) + "). Lower the first or raise the second.");
            }
        }
    }

    private RealParameter constantPart(Node node) {
        RealParameter offset = node.find("offset")
                .map(value -> arrays.perNeuron(value, shape, Dimension.CURRENT))
                .orElse(RealParameter.ZERO);
        if (!node.has("uniform")) {
            return offset;
        }
        double[] ends = ends(node.get("uniform"), end -> end.quantity(Dimension.CURRENT));
        Threefry draws = Threefry.of(seed, "current", name, 0);
        return offset.plus(RealParameter.of(shape.size(), i -> ends[0] + (ends[1] - ends[0]) * draws.uniform(i, 0)));
    }

    /** The ends of a uniform range: {@code [low, high]}, {@code {low, high}} or {@code {min, max}}. */
    static double[] ends(Node node, ToDoubleFunction<Node> value) {
        List<String> keys =
                node instanceof Node.Mapping && node.has("min") ? List.of("min", "max") : List.of("low", "high");
        if (node instanceof Node.Mapping) {
            node.allow(keys);
        }
        double[] ends = (node instanceof Node.Mapping ? keys.stream().map(node::get) : node.items().stream())
                .mapToDouble(value)
                .toArray();
        if (ends.length != 2 || ends[0] > ends[1]) {
            throw node.error("a range needs two ends in rising order. Write [low, high].");
        }
        return ends;
    }

    private PhysicalNeuron.Synapse synapse(String synapseName, Node node) {
        node.allow("tau", "e_rev");
        return new PhysicalNeuron.Synapse(
                synapseName, tau(node), node.find("e_rev").map(this::reversal).orElse(null));
    }

    private PhysicalNeuron.SpikeConductance spikeConductance(Node node) {
        node.allow("jump", "tau", "e_rev");
        return new PhysicalNeuron.SpikeConductance(
                arrays.perNeuron(node.get("jump"), shape, Dimension.CONDUCTANCE, ArrayReader::notNegative),
                tau(node),
                reversal(node.get("e_rev")));
    }

    private PhysicalNeuron.Exponential exponential(Node node) {
        node.allow("v_t", "delta_t");
        return new PhysicalNeuron.Exponential(
                voltage(node.get("v_t")), positive(node.get("delta_t"), Dimension.VOLTAGE));
    }

    private PhysicalNeuron.Adaptation adaptation(Node node) {
        node.allow("a", "b", "tau");
        return new PhysicalNeuron.Adaptation(
                node.find("a")
                        .map(value -> arrays.perNeuron(value, shape, Dimension.CONDUCTANCE))
                        .orElse(RealParameter.ZERO),
                node.find("b")
                        .map(value -> arrays.perNeuron(value, shape, Dimension.CURRENT))
                        .orElse(RealParameter.ZERO),
                tau(node));
    }

    private RealParameter noise(Node node) {
        node.allow("sigma");
        return arrays.perNeuron(node.get("sigma"), shape, Dimension.VOLTAGE, ArrayReader::notNegative);
    }

    private RealParameter reversal(Node node) {
        if (!(node instanceof Node.Mapping) || node.has("values")) {
            return voltage(node);
        }
        node.allow("valence", "inside", "outside", "temperature");
        int valence = node.get("valence").integer(-8, 8);
        if (valence == 0) {
            throw node.get("valence")
                    .error("an ion has a charge. Use 1 for potassium, 2 for calcium or -1 for chloride.");
        }
        return RealParameter.of(ClosedForms.nernst(
                valence,
                SettingsReader.positive(node.get("inside"), Dimension.CONCENTRATION),
                SettingsReader.positive(node.get("outside"), Dimension.CONCENTRATION),
                SettingsReader.positive(node.get("temperature"), Dimension.TEMPERATURE)));
    }

    private RealParameter tau(Node parent) {
        return positive(parent.get("tau"), Dimension.TIME);
    }

    private RealParameter voltage(Node node) {
        return arrays.perNeuron(node, shape, Dimension.VOLTAGE);
    }

    private RealParameter positive(Node node, Dimension dimension) {
        return arrays.perNeuron(node, shape, dimension, ArrayReader::positive);
    }
}
