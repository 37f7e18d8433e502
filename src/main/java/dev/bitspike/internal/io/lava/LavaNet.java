package dev.bitspike.internal.io.lava;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Lava-DL network as the tree of a model file, so that one reader checks both and overrides reach both. */
public final class LavaNet {
    private static final int BIAS_EXPONENT = 6;

    private static final List<String> RECURRENT = List.of("recurrent", "dense_rec");
    private static final List<String> LAYER_KEYS = List.of(
            "type",
            "shape",
            "neuron",
            "weight",
            "weight_rec",
            "recWeight",
            "metadata",
            "bias",
            "delay",
            "inFeatures",
            "outFeatures",
            "inChannels",
            "outChannels",
            "kernelSize",
            "stride",
            "padding",
            "dilation",
            "groups");

    private final Consumer<String> notes;
    private final Map<String, Node> inputs = new LinkedHashMap<>();
    private final Map<String, Node> populations = new LinkedHashMap<>();
    private final Map<String, Node> arithmetic = new LinkedHashMap<>();
    private final List<Node> connections = new ArrayList<>();
    private final LavaWeights weights;
    private String previous = "input";
    private int previousSize;
    private boolean afterSigmaDelta;
    /** The axonal delays of the layer before, which the next connection carries. */
    private @Nullable Node axons;

    private int decayOffset = 1;
    private int thresholdBits = Arithmetic.LOIHI.vthBits();

    public LavaNet(Consumer<String> notes) {
        this.notes = notes;
        weights = new LavaWeights(notes, inputs);
    }

    public Node tree(Node file) {
        List<Node> layers = IntStream.range(0, file.get("layer").entries().size())
                .mapToObj(k -> file.get("layer").get(Integer.toString(k)))
                .toList();
        if (layers.stream()
                .flatMap(layer -> layer.find("neuron").flatMap(neuron -> neuron.find("iDecay")).stream())
                .anyMatch(decay -> Arrays.stream(numbers(decay).values()).anyMatch(value -> value == 0))) {
            decayOffset = 0;
            arithmetic.put("decay_u_offset", scalar(file, 0));
            notes.accept(
                    file.place() + ": an iDecay of 0 has no code on Loihi, so the model runs with decay_u_offset=0.");
        }
        for (int k = 0; k < layers.size(); k++) {
            add("layer" + k, layers.get(k), k == 0, k == layers.size() - 1);
        }
        if (axons != null) {
            notes.accept(axons.place()
                    + ": the last layer's delays lead nowhere; its spikes are reported when they are fired.");
        }
        return new Node.Mapping(
                file.place(),
                Map.of(
                        "arithmetic",
                        new Node.Mapping(file.place(), arithmetic),
                        "output",
                        scalar(file, previous),
                        "inputs",
                        section(file, "inputs", inputs),
                        "populations",
                        section(file, "populations", populations),
                        "connections",
                        new Node.Sequence(file.place(), connections)));
    }

    private void add(String name, Node layer, boolean first, boolean last) {
        String type = whole(layer, "type").text();
        if (type.equals("average") && last && !populations.isEmpty()) {
            average(name, layer);
            return;
        }
        if (!List.of("dense", "conv", "pool", "flatten").contains(type)
                && !RECURRENT.contains(type)
                && !(first && type.equals("input"))) {
            throw layer.error(
                    "a layer of type " + Names.quote(type)
                            + " cannot run here. Use dense, recurrent, conv, pool and flatten layers, after an optional input layer and before an optional average.");
        }
        if (type.equals("flatten")) {
            return;
        }
        Shape shape = GeometryReader.shape(whole(layer, "shape"));
        if (type.equals("input")) {
            inputs.put("input", mapping(layer, Map.of("shape", layer.get("shape"))));
            if (layer.has("weight") || layer.has("bias")) {
                notes.accept(
                        layer.place()
                                + ": an input layer's weight and bias describe your encoder, and are not applied. Give the encoded values.");
            }
            if (!layer.has("neuron")) {
                return;
            }
        } else {
            whole(layer, "weight");
        }
        if (!layer.has("neuron") && !last) {
            throw layer.error(
                    "the layer has no neuron, and only the last may be a read-out. Export it with its dynamics.");
        }
        boolean sigmaDelta = layer.find("neuron")
                .map(neuron -> whole(neuron, "type").text().equals("SDNN"))
                .orElse(afterSigmaDelta);
        int normExponent = weights.normExponent(layer, sigmaDelta);
        Map<String, Node> population = new HashMap<>(
                sigmaDelta
                        ? SigmaDeltaLayer.population(layer, notes)
                        : Map.of(
                                "registers",
                                mapping(layer.find("neuron").orElse(layer), registers(layer, normExponent))));
        if (!layer.has("neuron")) {
            notes.accept(layer.place()
                    + ": the last layer has no neuron, so it runs as a read-out that never fires and decides by its voltage, which is "
                    + (sigmaDelta ? "the sum of its input so far." : "its input of each step."));
        }
        layer.allow(LAYER_KEYS);
        if (type.equals("input")) {
            connections.add(mapping(
                    layer,
                    Map.of(
                            "from",
                            scalar(layer, previous),
                            "to",
                            scalar(layer, name),
                            "pattern",
                            scalar(layer, "one_to_one"),
                            "weights",
                            scalar(layer, 1))));
        } else {
            // Lava's synapses hold the input for a step. Only slayer can run a pool, and it takes the input at once.
            int latency = type.equals("pool") && populations.isEmpty() ? 0 : 1;
            Node delay = axons == null ? scalar(layer, latency) : shifted(axons, 1);
            LavaWeights.Scaling scaling =
                    new LavaWeights.Scaling(sigmaDelta, weights.statedExponent(layer) - normExponent);
            connections.add(
                    switch (type) {
                        case "conv" -> weights.convolution(previous, name, layer, shape, delay, scaling);
                        case "pool" -> pool(name, layer, shape, delay, scaling);
                        default -> weights.dense(previous, name, layer.get("weight"), shape.size(), delay, scaling);
                    });
            if (layer.has("recWeight") && layer.has("weight_rec")) {
                throw layer.error("it has both weight_rec and recWeight. Export it with one recurrent matrix.");
            }
            if (RECURRENT.contains(type) || layer.has("weight_rec") || layer.has("recWeight")) {
                connections.add(weights.dense(
                        name,
                        name,
                        layer.find("recWeight").orElseGet(() -> whole(layer, "weight_rec")),
                        shape.size(),
                        scalar(layer, 1),
                        scaling));
            }
        }
        population.put("shape", layer.get("shape"));
        populations.put(name, mapping(layer, population));
        previous = name;
        previousSize = shape.size();
        afterSigmaDelta = sigmaDelta;
        axons = layer.find("delay").orElse(null);
    }

    private Node pool(String name, Node layer, Shape shape, Node delay, LavaWeights.Scaling scaling) {
        boolean assumed = inputs.isEmpty();
        Node grouped = LavaPool.asConvolution(layer, shape.channels());
        Node connection = weights.convolution(previous, name, grouped, shape, delay, scaling);
        Node source = requireNonNull(populations.getOrDefault(previous, inputs.get(previous)));
        return LavaPool.asInSlayer(connection, GeometryReader.shape(source.get("shape")), assumed, shape, notes);
    }

    /** An export that stops with an error leaves a valid HDF5 file that lacks the rest. */
    static Node whole(Node group, String key) {
        return group.find(key)
                .orElseThrow(
                        () -> group.error(
                                key
                                        + " is missing, so the file may be half-written. Export the network again, and see that it ends without an error."));
    }

    /** A read-out with one neuron for each run of equal length in the layer before. */
    private void average(String name, Node layer) {
        if (!layer.has("shape")) {
            notes.accept(layer.place()
                    + ": the average does not record its number of classes, so it is not run, and each neuron of "
                    + previous + " counts as a class. To score groups, write the layer's shape into the file.");
            return;
        }
        int classes = GeometryReader.shape(layer.get("shape")).size();
        if (previousSize % classes != 0) {
            throw layer.error("the " + previousSize + " neurons before it do not fall into " + classes
                    + " equal groups. Export the network again.");
        }
        int group = previousSize / classes;
        List<Node> synapses = IntStream.range(0, previousSize)
                .mapToObj(pre -> synapse(layer, pre, pre / group, 1))
                .toList();
        connections.add(mapping(
                layer,
                Map.of(
                        "from",
                        scalar(layer, previous),
                        "to",
                        scalar(layer, name),
                        "synapses",
                        new Node.Sequence(layer.place(), synapses),
                        "delay",
                        axons == null ? scalar(layer, 0) : axons)));
        Map<String, Node> population = new HashMap<>(
                afterSigmaDelta
                        ? SigmaDeltaLayer.population(layer, notes)
                        : Map.of("registers", mapping(layer, registers(layer, 0))));
        population.put("size", scalar(layer, classes));
        populations.put(name, mapping(layer, population));
        notes.accept(layer.place() + ": the average runs as a read-out whose voltage is the sum of each " + group
                + " neurons, which decides as their mean does.");
        previous = name;
        axons = null;
    }

    private Map<String, Node> registers(Node layer, int normExponent) {
        Map<String, Node> registers = new HashMap<>(
                layer.has("neuron")
                        ? cuba(layer.get("neuron"))
                        : Map.of(
                                "decay_v",
                                scalar(layer, 1 << Arithmetic.LOIHI.decayBits()),
                                "vth_mant",
                                new Node.Numbers(
                                        layer.place(), new int[0], new double[] {(double) RegisterBank.READOUT_MARK})));
        Node.Numbers threshold = numbers(requireNonNull(registers.get("vth_mant")));
        int bits = 1 + Math.getExponent(Arrays.stream(threshold.values()).max().orElse(0));
        if (bits > thresholdBits) {
            thresholdBits = bits;
            arithmetic.put("vth_bits", scalar(threshold, bits));
            notes.accept(threshold.place() + ": the read-out's threshold needs " + bits
                    + " bits, so the model runs with vth_bits=" + bits + ".");
        }
        layer.find("bias")
                .filter(bias -> !layer.get("type").text().equals("input"))
                .ifPresent(bias -> {
                    int exponent =
                            (int) Register.BIAS_EXP.range(Arithmetic.LOIHI).clamp(BIAS_EXPONENT - normExponent);
                    registers.put("bias_exp", scalar(bias, exponent));
                    registers.put(
                            "bias_mant",
                            normExponent == 0
                                    ? bias
                                    : mapped(
                                            bias, value -> Math.scalb(value, BIAS_EXPONENT - normExponent - exponent)));
                });
        return registers;
    }

    private Map<String, Node> cuba(Node neuron) {
        String type = neuron.get("type").text();
        if (!type.equals("CUBA") && !type.equals("LOIHI")) {
            throw neuron.error("a neuron of type " + Names.quote(type)
                    + " cannot run here. Train with CUBA or sigma-delta neurons.");
        }
        Optional<Node> graded = neuron.find("gradedSpike");
        if (graded.isPresent()
                && (graded.get() instanceof Node.Numbers
                        ? graded.get().number() != 0
                        : graded.get().text().equalsIgnoreCase("true"))) {
            throw graded.get().error("graded spikes cannot run here. Train with binary spikes.");
        }
        Map<String, Node> registers = new HashMap<>(Map.of(
                "decay_u",
                shifted(whole(neuron, "iDecay"), -decayOffset),
                "decay_v",
                whole(neuron, "vDecay"),
                "vth_mant",
                whole(neuron, "vThMant")));
        neuron.find("refDelay").ifPresent(delay -> registers.put("refractory_delay", delay));
        return registers;
    }

    static Node.Numbers numbers(Node node) {
        if (node instanceof Node.Numbers numbers) {
            return numbers;
        }
        throw node.error("expected an array of real numbers. Export the network again, with real synapses.");
    }

    private static Node shifted(Node node, int by) {
        return mapped(node, value -> value + by);
    }

    private static Node mapped(Node node, DoubleUnaryOperator change) {
        return new Node.Numbers(
                node.place(),
                numbers(node).shape(),
                Arrays.stream(numbers(node).values()).map(change).toArray());
    }

    static Node scalar(Node at, Object value) {
        return new Node.Scalar(at.place(), value.toString());
    }

    static Node synapse(Node at, int pre, int post, double weight) {
        return new Node.Sequence(at.place(), List.of(scalar(at, pre), scalar(at, post), scalar(at, weight)));
    }

    static Node mapping(Node at, Map<String, Node> entries) {
        return new Node.Mapping(at.place(), new TreeMap<>(entries));
    }

    private static Node section(Node file, String key, Map<String, Node> entries) {
        return new Node.Mapping(file.place().key(key, 0), entries);
    }
}
