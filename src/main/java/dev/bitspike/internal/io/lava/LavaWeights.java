package dev.bitspike.internal.io.lava;

import static dev.bitspike.internal.io.lava.LavaNet.mapping;
import static dev.bitspike.internal.io.lava.LavaNet.numbers;
import static dev.bitspike.internal.io.lava.LavaNet.scalar;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.synapse.WeightFormat;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/** A Lava-DL layer's weights as a connection of a model file. */
final class LavaWeights {
    /** Lava-DL's batch normalisation keeps its exponent within this, unless told otherwise. */
    private static final int NORM_EXPONENT = 3;

    /**
     * How a layer's weights are stored.
     *
     * @param plain whether they go into a rule, which takes any integers
     * @param exponent the power of two that training multiplied them by
     */
    record Scaling(boolean plain, int exponent) {}

    private final Consumer<String> notes;
    private final Map<String, Node> inputs;

    /** The first weights add their input to {@code inputs}, if the file has no input layer. */
    LavaWeights(Consumer<String> notes, Map<String, Node> inputs) {
        this.notes = notes;
        this.inputs = inputs;
    }

    int statedExponent(Node layer) {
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
    int normExponent(Node layer, boolean sigmaDelta) {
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

    Node dense(String from, String to, Node weight, int size, Node delay, Scaling scaling) {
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

    Node convolution(String from, String to, Node layer, Shape out, Node delay, Scaling scaling) {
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
                weighted(from, to, new Node.Numbers(weight.place(), shape, weight.values()), delay, scaling);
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
}
