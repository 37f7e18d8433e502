package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.LinearMap;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What one of NIR's linear nodes does: its output is the sum of its branches, plus its bias.
 *
 * @param bias empty if it has none
 */
record NirLinear(int[] shape, List<Branch> branches, double[] bias) {
    static final List<String> TYPES = List.of(
            "Linear",
            "Affine",
            "Scale",
            "Conv1d",
            "Conv2d",
            "SumPool2d",
            "AvgPool2d",
            "Flatten",
            "Delay",
            "Input",
            "Output");

    private static final ArrayReader ARRAYS = ArrayReader.IN_PLACE;

    record Branch(LinearMap map, int delay) {}

    static NirLinear of(Node node, int[] in, double dt, Consumer<String> notes) {
        int size = shape(node, in).size();
        return switch (NirGraph.type(node)) {
            case "Linear", "Affine" -> matrix(node, size);
            case "Scale" -> plain(in, LinearMap.diagonal(size, values(node.get("scale"), shape(node, in))::get));
            case "Conv1d" -> convolution(node, in, 1);
            case "Conv2d" -> convolution(node, in, 2);
            case "SumPool2d", "AvgPool2d" -> pool(node, in);
            case "Flatten" -> plain(flattened(node, in), LinearMap.diagonal(size, i -> 1));
            case "Delay" -> delay(node, in, dt, notes);
            default -> plain(in, LinearMap.diagonal(size, i -> 1));
        };
    }

    /** Any axes before the last three count as channels. */
    static Shape shape(Node node, int[] sides) {
        int last = sides.length - 1;
        double size = Arrays.stream(sides).asDoubleStream().reduce(1, (a, b) -> a * b);
        return node.located(() -> {
            int whole = Limits.require("values in one node", size, Limits.POPULATION_SIZE);
            return last < 1 || whole == 0
                    ? Shape.flat(whole)
                    : last == 1
                            ? new Shape(sides[0], sides[1], 1)
                            : new Shape(whole / sides[last - 1] / sides[last], sides[last - 1], sides[last]);
        });
    }

    static RealParameter values(Node node, Shape shape) {
        return perNeuron(node, finite(node, false), shape);
    }

    /** For a parameter to which infinity gives a meaning. */
    static RealParameter valuesOrInfinite(Node node, Shape shape) {
        return perNeuron(node, finite(node, true), shape);
    }

    private static RealParameter perNeuron(Node node, NumberArray array, Shape shape) {
        Node flat = array.size() == shape.size()
                ? new Node.Numbers(node.place(), new int[] {array.size()}, array.values())
                : node;
        return ARRAYS.perNeuron(flat, shape, null);
    }

    private static NumberArray finite(Node node, boolean orInfinite) {
        NumberArray array = ARRAYS.read(node, null, shape -> true);
        for (int i = 0; i < array.size(); i++) {
            if (Double.isNaN(array.values()[i]) || (!orInfinite && Double.isInfinite(array.values()[i]))) {
                throw array.error(
                        i, new BadInput("the value is NaN or infinite. Export the graph with finite parameters."));
            }
        }
        return array;
    }

    private static NirLinear plain(int[] shape, LinearMap map) {
        return new NirLinear(shape, List.of(new Branch(map, 0)), new double[0]);
    }

    private NirLinear withBias(Node node) {
        Optional<Node> given = node.find("bias")
                .filter(value ->
                        !(value instanceof Node.Sequence list && list.values().isEmpty()))
                .filter(value ->
                        !(value instanceof Node.Scalar flag && flag.value().equalsIgnoreCase("false")));
        Shape out = shape(node, shape);
        return given.isEmpty()
                ? this
                : new NirLinear(
                        shape,
                        branches,
                        IntStream.range(0, out.size())
                                .mapToDouble(values(given.get(), out)::get)
                                .toArray());
    }

    private static NirLinear matrix(Node node, int inputs) {
        NumberArray weight = finite(node.get("weight"), false);
        int[] sides = weight.shape();
        int outputs = sides.length < 2 ? 0 : sides[sides.length - 2];
        if (outputs == 0 || sides[sides.length - 1] != inputs || weight.size() != (long) outputs * inputs) {
            throw node.error("the weight has shape " + NumberArray.describe(sides) + ", and " + inputs
                    + " values reach it. Give it a row for each output and " + inputs + " columns.");
        }
        return plain(
                        new int[] {outputs},
                        new LinearMap(
                                new Wiring.Dense(inputs, outputs),
                                Weights.Values.of(
                                        weight.size(),
                                        slot -> weight.values()[slot % outputs * inputs + slot / outputs])))
                .withBias(node);
    }

    private static NirLinear convolution(Node node, int[] arriving, int axes) {
        NumberArray weight = finite(node.get("weight"), false);
        if (weight.shape().length != 2 + axes) {
            throw node.error("the weight has shape " + NumberArray.describe(weight.shape()) + ". Give it " + (2 + axes)
                    + " axes.");
        }
        int groups = node.has("groups") ? node.get("groups").integer(1, Limits.POPULATION_SIZE) : 1;
        int[] space = node.find("input_shape")
                .map(GeometryReader::integers)
                .filter(sides -> sides.length >= axes)
                .orElse(arriving);
        if (space.length < axes) {
            throw node.error(
                    "its input has shape " + NumberArray.describe(arriving) + ". Give the node an input_shape.");
        }
        Shape in = shape(node, new int[] {
            Limits.require("channels", (double) weight.shape()[1] * groups, Limits.POPULATION_SIZE),
            space[space.length - axes],
            axes == 2 ? space[space.length - 1] : 1
        });
        if (in.size() != shape(node, arriving).size()) {
            throw node.error("it takes " + in + ", and " + NumberArray.describe(arriving)
                    + " reaches it. Make the shapes agree.");
        }
        Side rows = side(node, 0, weight.shape()[2]);
        Side columns = axes == 2 ? side(node, 1, weight.shape()[3]) : new Side(Convolution.Axis.POINT, 1, 0, 1);
        Convolution wiring =
                node.located(() -> new Convolution(in, weight.shape()[0], groups, rows.axis(), columns.axis()));
        Weights weights = Weights.Values.of(wiring.slots(), slot -> {
            int index = wiring.fileIndex(slot);
            int column = columns.stored(index % columns.axis().kernel());
            int row = rows.stored(index / columns.axis().kernel() % rows.axis().kernel());
            return row < 0 || column < 0
                    ? 0
                    : weight.values()[
                            (index / columns.axis().kernel() / rows.axis().kernel() * rows.taps() + row)
                                            * columns.taps()
                                    + column];
        });
        Shape out = node.located(wiring::out);
        return plain(
                        axes == 2
                                ? new int[] {out.channels(), out.rows(), out.columns()}
                                : new int[] {out.channels(), out.rows()},
                        new LinearMap(wiring, weights))
                .withBias(node);
    }

    /** An axis whose kernel holds the file's {@code taps} from {@code offset} on, {@code spacing} apart, and zeros between. */
    private record Side(Convolution.Axis axis, int taps, int offset, int spacing) {
        int stored(int tap) {
            return tap >= offset && (tap - offset) % spacing == 0 ? (tap - offset) / spacing : -1;
        }
    }

    private static Side side(Node node, int axis, int taps) {
        int stride = GeometryReader.pair(node, "stride", 1)[axis];
        int dilation = GeometryReader.pair(node, "dilation", 1)[axis];
        String word = node.find("padding")
                .filter(value -> value instanceof Node.Scalar)
                .map(Node::text)
                .orElse("");
        int span = node.located(() -> Limits.require("taps", (double) dilation * (taps - 1), Limits.POPULATION_SIZE));
        if (word.equals("same") && span % 2 == 1) {
            // PyTorch pads one more after than before, which an empty first tap imitates.
            return new Side(
                    node.located(() -> new Convolution.Axis(span + 2, stride, (span + 1) / 2, 1)), taps, 1, dilation);
        }
        int padding = word.equals("same")
                ? span / 2
                : word.equals("valid") ? 0 : GeometryReader.pair(node, "padding", 0)[axis];
        return new Side(node.located(() -> new Convolution.Axis(taps, stride, padding, dilation)), taps, 0, 1);
    }

    private static NirLinear pool(Node node, int[] arriving) {
        if (arriving.length < 2) {
            throw node.error(
                    "its input has shape " + NumberArray.describe(arriving) + ". Pool channels x rows x columns.");
        }
        Shape in = shape(node, arriving.length == 2 ? new int[] {1, arriving[0], arriving[1]} : arriving);
        int[] kernel = GeometryReader.pair(node, "kernel_size", 0);
        int[] stride = node.has("stride") ? GeometryReader.pair(node, "stride", 1) : kernel;
        int[] padding = GeometryReader.pair(node, "padding", 0);
        Convolution wiring = node.located(() -> new Convolution(
                in,
                in.channels(),
                in.channels(),
                new Convolution.Axis(kernel[0], stride[0], padding[0], 1),
                new Convolution.Axis(kernel[1], stride[1], padding[1], 1)));
        double share = NirGraph.type(node).equals("AvgPool2d") ? 1.0 / kernel[0] / kernel[1] : 1;
        Shape out = node.located(wiring::out);
        return plain(
                new int[] {out.channels(), out.rows(), out.columns()},
                new LinearMap(wiring, Weights.Values.of(wiring.slots(), slot -> share)));
    }

    /** The shape after a Flatten node. Its axes may count a batch axis that the shape lacks, so they are clamped; that can only matter to a later pool, since no value moves. */
    private static int[] flattened(Node node, int[] in) {
        if (in.length == 0) {
            return in;
        }
        int end = Math.floorMod(
                Math.min(
                        in.length - 1,
                        node.has("end_dim") ? node.get("end_dim").integer(-Limits.NESTING, Limits.NESTING) : -1),
                in.length);
        int start = Math.min(
                end,
                Math.floorMod(
                        Math.min(
                                in.length - 1,
                                node.has("start_dim")
                                        ? node.get("start_dim").integer(-Limits.NESTING, Limits.NESTING)
                                        : 1),
                        in.length));
        return IntStream.range(0, in.length)
                .filter(axis -> axis <= start || axis > end)
                .map(axis -> axis == start ? Arrays.stream(in, start, end + 1).reduce(1, (a, b) -> a * b) : in[axis])
                .toArray();
    }

    private static NirLinear delay(Node node, int[] in, double dt, Consumer<String> notes) {
        Shape shape = shape(node, in);
        RealParameter steps = values(node.get("delay"), shape).map(seconds -> seconds / dt);
        if (steps.min() < 0 || steps.max() > Limits.DELAY) {
            throw node.error("its delays span " + Decimals.show(steps.min()) + " to " + Decimals.show(steps.max())
                    + " steps. Keep them within 0 ... " + Limits.DELAY + ", or change --dt.");
        }
        double off = steps.map(each -> Math.abs(each - Math.rint(each))).max();
        if (off > 1e-3) {
            notes.accept(node.place() + ": its delays are rounded to whole steps, by up to "
                    + Decimals.significant(off, 2) + " of a step.");
        }
        List<Branch> branches = IntStream.range(0, shape.size())
                .map(i -> (int) Math.rint(steps.get(i)))
                .distinct()
                .sorted()
                .mapToObj(delay -> new Branch(
                        LinearMap.diagonal(shape.size(), i -> Math.rint(steps.get(i)) == delay ? 1 : 0), delay))
                .toList();
        return new NirLinear(in, branches, new double[0]);
    }
}
