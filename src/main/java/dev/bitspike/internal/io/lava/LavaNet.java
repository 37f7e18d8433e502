package dev.bitspike.internal.io.lava;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.synapse.WeightFormat;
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
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Lava-DL network as the tree of a model file, so that one reader checks both and overrides reach both. */
public final class LavaNet {
    private static final int BIAS_EXPONENT = 6;
    private static final List<String> LAYER_KEYS = List.of(
            "type",
            "shape",
            "neuron",
            "weight",
            "weight_rec",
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
    private String previous = "input";
    /** The axonal delays of the layer before, which the next connection carries. */
    private @Nullable Node axons;

    private int decayOffset = 1;

    public LavaNet(Consumer<String> notes) {
        this.notes = notes;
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
            add("layer" + k, layers.get(k), k == 0);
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
                        "inputs",
                        section(file, "inputs", inputs),
                        "populations",
                        section(file, "populations", populations),
                        "connections",
                        new Node.Sequence(file.place(), connections)));
    }

    private void add(String name, Node layer, boolean first) {
        String type = layer.get("type").text();
        if (!List.of("dense", "recurrent", "conv", "flatten").contains(type) && !(first && type.equals("input"))) {
            throw layer.error(
                    "a layer of type " + Names.quote(type)
                            + " cannot run here. Use dense, recurrent, conv and flatten layers, after an optional input layer.");
        }
        if (type.equals("flatten")) {
            return;
        }
        if (type.equals("input")) {
            inputs.put("input", mapping(layer, Map.of("shape", layer.get("shape"))));
            if (!layer.has("neuron")) {
                return;
            }
        }
        Map<String, Node> registers = registers(layer);
        layer.allow(LAYER_KEYS);
        Shape shape = GeometryReader.shape(layer.get("shape"));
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
            layer.find("bias")
                    .ifPresent(bias ->
                            registers.putAll(Map.of("bias_mant", bias, "bias_exp", scalar(bias, BIAS_EXPONENT))));
            Node delay = axons == null ? scalar(layer, 1) : shifted(axons, 1);
            connections.add(
                    type.equals("conv")
                            ? convolution(name, layer, shape, delay)
                            : dense(previous, name, layer, layer.get("weight"), shape.size(), delay));
            if (type.equals("recurrent") || layer.has("weight_rec")) {
                connections.add(dense(name, name, layer, layer.get("weight_rec"), shape.size(), scalar(layer, 1)));
            }
        }
        populations.put(
                name,
                mapping(
                        layer,
                        Map.of("shape", layer.get("shape"), "registers", mapping(layer.get("neuron"), registers))));
        previous = name;
        axons = layer.find("delay").orElse(null);
    }

    private Map<String, Node> registers(Node layer) {
        Node neuron = layer.find("neuron")
                .orElseThrow(() -> layer.error("the layer has no neuron. Export it with its dynamics."));
        String type = neuron.get("type").text();
        if (!type.equals("CUBA") && !type.equals("LOIHI")) {
            throw neuron.error("a neuron of type " + Names.quote(type) + " cannot run here. Train with CUBA neurons.");
        }
        Optional<Node> graded = neuron.find("gradedSpike");
        if (graded.isPresent()
                && (graded.get() instanceof Node.Numbers
                        ? graded.get().number() != 0
                        : graded.get().text().equalsIgnoreCase("true"))) {
            throw graded.get().error("graded spikes cannot run here. Train with binary spikes.");
        }
        // Lava-DL marks a read-out that never fires with an 18-bit threshold.
        if (Arrays.stream(numbers(neuron.get("vThMant")).values()).anyMatch(value -> value == (1 << 18) - 1)) {
            arithmetic.put("vth_bits", scalar(neuron, 18));
            notes.accept(neuron.get("vThMant").place()
                    + ": the read-out's threshold needs 18 bits, so the model runs with vth_bits=18.");
        }
        Map<String, Node> registers = new HashMap<>(Map.of(
                "decay_u",
                shifted(neuron.get("iDecay"), -decayOffset),
                "decay_v",
                neuron.get("vDecay"),
                "vth_mant",
                neuron.get("vThMant")));
        neuron.find("refDelay").ifPresent(delay -> registers.put("refractory_delay", delay));
        return registers;
    }

    private Node dense(String from, String to, Node layer, Node weight, int size, Node delay) {
        double[] values = numbers(weight).values();
        int[] stored = NumberArray.squeezed(numbers(weight).shape());
        // The library drops the axis of a single neuron.
        int[] shape = stored.length == 2 ? stored : new int[] {size, values.length / size};
        if (shape[0] * shape[1] != values.length) {
            throw weight.error(
                    values.length + " weights do not fill rows for " + size + " neurons. Export the network again.");
        }
        inputs.putIfAbsent("input", mapping(layer, Map.of("size", scalar(weight, shape[1]))));
        return mapping(layer, weighted(from, to, layer, new Node.Numbers(weight.place(), shape, values), delay));
    }

    private Node convolution(String to, Node layer, Shape out, Node delay) {
        Node.Numbers weight = numbers(layer.get("weight"));
        int[] shape = weight.shape().length == 5 && weight.shape()[4] == 1
                ? Arrays.copyOf(weight.shape(), 4)
                : weight.shape();
        if (shape.length != 4) {
            throw weight.error("the kernel has shape " + NumberArray.describe(shape)
                    + ". Export four axes: out, in, rows and columns.");
        }
        if (inputs.isEmpty()) {
            inputs.put("input", smallestInput(layer, shape, out));
        }
        Map<String, Node> connection =
                weighted(previous, to, layer, new Node.Numbers(weight.place(), shape, weight.values()), delay);
        connection.put("pattern", scalar(layer, "conv2d"));
        for (String key : List.of("stride", "padding", "dilation", "groups")) {
            layer.find(key).ifPresent(value -> connection.put(key, value));
        }
        return mapping(layer, connection);
    }

    /** A file that starts with a convolution does not record its input's shape. */
    private Node smallestInput(Node layer, int[] kernel, Shape out) {
        int[] stride = GeometryReader.pair(layer, "stride", 1);
        int[] padding = GeometryReader.pair(layer, "padding", 0);
        int[] dilation = GeometryReader.pair(layer, "dilation", 1);
        IntToDoubleFunction side = axis -> ((axis == 0 ? out.rows() : out.columns()) - 1.0) * stride[axis]
                + dilation[axis] * (kernel[2 + axis] - 1.0)
                + 1
                - 2.0 * padding[axis];
        double[] sides = {
            kernel[1] * layer.find("groups").map(Node::number).orElse(1.0), side.applyAsDouble(0), side.applyAsDouble(1)
        };
        Node shape = new Node.Numbers(layer.place(), new int[] {3}, sides);
        if (stride[0] > 1 || stride[1] > 1) {
            notes.accept(layer.place()
                    + ": the file does not record the input's shape. Unless --set 'inputs.input.shape=[C,H,W]' gives it, it is the smallest that fits, "
                    + GeometryReader.shape(shape) + ".");
        }
        return mapping(layer, Map.of("shape", shape));
    }

    /** The file holds whole weights, not mantissas: this finds an exponent that puts them on the grid exactly, as Lava's loader does. */
    private Map<String, Node> weighted(String from, String to, Node layer, Node.Numbers weight, Node delay) {
        int stated = layer.get("neuron")
                .find("wgtExp")
                .map(node -> (int) node.integer(WeightFormat.EXPONENT))
                .orElse(0);
        if (stated != 0) {
            notes.accept(layer.place()
                    + ": the weights are scaled by 2^wgtExp, as in training; Lava's loader ignores wgtExp.");
        }
        int exponent = 0;
        for (int each : new int[] {0, -1, 1, 2, 3, 4, 5, 6, 7}) {
            if (onGrid(weight.values(), each)) {
                exponent = each;
                break;
            }
        }
        double[] mantissas = weight.values().clone();
        for (int i = 0; exponent != 0 && i < mantissas.length; i++) {
            mantissas[i] = Math.scalb(mantissas[i], -exponent);
        }
        return new HashMap<>(Map.of(
                "from",
                scalar(layer, from),
                "to",
                scalar(layer, to),
                "weights",
                new Node.Numbers(weight.place(), weight.shape(), mantissas),
                "weight_exp",
                scalar(layer, exponent + stated),
                "delay",
                delay));
    }

    private static boolean onGrid(double[] weights, int exponent) {
        double scale = Math.scalb(1.0, -exponent);
        double least = 0;
        double greatest = 0;
        for (double weight : weights) {
            least = Math.min(least, weight);
            greatest = Math.max(greatest, weight);
        }
        WeightFormat format = new WeightFormat(WeightFormat.Sign.of(least * scale, greatest * scale), 8, exponent);
        for (double weight : weights) {
            if (weight != Math.rint(weight) || !format.holds(weight * scale)) {
                return false;
            }
        }
        return true;
    }

    private static Node.Numbers numbers(Node node) {
        if (node instanceof Node.Numbers numbers) {
            return numbers;
        }
        throw node.error("expected an array of real numbers. Export the network again, with real synapses.");
    }

    private static Node shifted(Node node, int by) {
        return new Node.Numbers(
                node.place(),
                numbers(node).shape(),
                Arrays.stream(numbers(node).values()).map(value -> value + by).toArray());
    }

    private static Node scalar(Node at, Object value) {
        return new Node.Scalar(at.place(), value.toString());
    }

    private static Node mapping(Node at, Map<String, Node> entries) {
        return new Node.Mapping(at.place(), new TreeMap<>(entries));
    }

    private static Node section(Node file, String key, Map<String, Node> entries) {
        return new Node.Mapping(file.place().key(key, 0), entries);
    }
}
