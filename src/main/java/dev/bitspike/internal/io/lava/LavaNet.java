package dev.bitspike.internal.io.lava;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.RegisterBank;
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
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Lava-DL network as the tree of a model file, so that one reader checks both and overrides reach both. */
public final class LavaNet {
    private static final int BIAS_EXPONENT = 6;

    /** Lava-DL's batch normalisation keeps its exponent within this, unless told otherwise. */
    private static final int NORM_EXPONENT = 3;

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
    private String previous = "input";
    private int previousSize;
    private boolean afterSigmaDelta;
    /** The axonal delays of the layer before, which the next connection carries. */
    private @Nullable Node axons;

    private int decayOffset = 1;
    private int thresholdBits = Arithmetic.LOIHI.vthBits();

    /**
     * How a layer's weights are stored.
     *
     * @param plain whether they go into a rule, which takes any integers
     * @param exponent the power of two that training multiplied them by
     */
    private record Scaling(boolean plain, int exponent) {}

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
        if (!List.of("dense", "conv", "flatten").contains(type)
                && !RECURRENT.contains(type)
                && !(first && type.equals("input"))) {
            throw layer.error(
                    "a layer of type " + Names.quote(type)
                            + " cannot run here. Use dense, recurrent, conv and flatten layers, after an optional input layer and before an optional average.");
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
        int normExponent = normExponent(layer, sigmaDelta);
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
            Node delay = axons == null ? scalar(layer, 1) : shifted(axons, 1);
            Scaling scaling = new Scaling(sigmaDelta, statedExponent(layer) - normExponent);
            connections.add(
                    type.equals("conv")
                            ? convolution(name, layer, shape, delay, scaling)
                            : dense(previous, name, layer.get("weight"), shape.size(), delay, scaling));
            if (layer.has("recWeight") && layer.has("weight_rec")) {
                throw layer.error("it has both weight_rec and recWeight. Export it with one recurrent matrix.");
            }
            if (RECURRENT.contains(type) || layer.has("weight_rec") || layer.has("recWeight")) {
                connections.add(dense(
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

    /** An export that stops with an error leaves a valid HDF5 file that lacks the rest. */
    private static Node whole(Node group, String key) {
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
                .<Node>mapToObj(pre -> new Node.Sequence(
                        layer.place(), List.of(scalar(layer, pre), scalar(layer, pre / group), scalar(layer, 1))))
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

    private int statedExponent(Node layer) {
        int stated = layer.find("neuron")
                .flatMap(neuron -> neuron.find("wgtExp"))
                .map(node -> (int) node.integer(WeightFormat.EXPONENT))
                .orElse(0);
        if (stated != 0) {
            notes.accept(layer.place()
                    + ": the weights are scaled by 2^wgtExp, as in training; Lava's loader ignores wgtExp.");
        }
        return stated;
    }

    /** In training, batch normalisation divides a layer's current and bias by this power of two. */
    private int normExponent(Node layer, boolean sigmaDelta) {
        Optional<Node> given = layer.find("neuron").flatMap(neuron -> neuron.find("weight_exp"));
        double[] values = given.map(
                        node -> Arrays.stream(numbers(node).values()).distinct().toArray())
                .orElse(new double[] {0});
        if (Arrays.stream(values).allMatch(value -> value == 0)) {
            return 0;
        }
        Node.Place place = given.orElseThrow().place();
        if (sigmaDelta
                || values.length > 1
                || values[0] != Math.rint(values[0])
                || layer.get("type").text().equals("input")) {
            notes.accept(
                    place
                            + ": it is not applied, as in Lava's loader, though training divided the layer's input by 2^weight_exp. Fold it into the weights and the bias before export.");
            return 0;
        }
        int exponent = (int) Math.max(-NORM_EXPONENT, Math.min(NORM_EXPONENT, values[0]));
        notes.accept(place + ": the weights and the bias are divided by 2^" + exponent + ", as in training"
                + (exponent == values[0] ? "" : ", which keeps the exponent within -3 ... 3")
                + "; Lava's loader ignores weight_exp.");
        return exponent;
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

    private Node dense(String from, String to, Node weight, int size, Node delay, Scaling scaling) {
        double[] values = numbers(weight).values();
        int[] stored = NumberArray.squeezed(numbers(weight).shape());
        // The library drops the axis of a single neuron.
        int[] shape = stored.length == 2 ? stored : new int[] {size, values.length / size};
        if (shape[0] * shape[1] != values.length) {
            throw weight.error(
                    values.length + " weights do not fill rows for " + size + " neurons. Export the network again.");
        }
        inputs.putIfAbsent("input", mapping(weight, Map.of("size", scalar(weight, shape[1]))));
        return mapping(weight, weighted(from, to, new Node.Numbers(weight.place(), shape, values), delay, scaling));
    }

    private Node convolution(String to, Node layer, Shape out, Node delay, Scaling scaling) {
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
                weighted(previous, to, new Node.Numbers(weight.place(), shape, weight.values()), delay, scaling);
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
    private static Map<String, Node> weighted(
            String from, String to, Node.Numbers weight, Node delay, Scaling scaling) {
        int exponent = 0;
        for (int each : new int[] {0, -1, 1, 2, 3, 4, 5, 6, 7}) {
            if (scaling.plain() || onGrid(weight.values(), each)) {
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
                scalar(weight, from),
                "to",
                scalar(weight, to),
                "weights",
                new Node.Numbers(weight.place(), weight.shape(), mantissas),
                "weight_exp",
                scalar(weight, exponent + scaling.exponent()),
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

    static Node mapping(Node at, Map<String, Node> entries) {
        return new Node.Mapping(at.place(), new TreeMap<>(entries));
    }

    private static Node section(Node file, String key, Map<String, Node> entries) {
        return new Node.Mapping(file.place().key(key, 0), entries);
    }
}
