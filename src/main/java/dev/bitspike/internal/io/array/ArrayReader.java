package dev.bitspike.internal.io.array;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Arrays in a model: one value for all, a list, or a .csv or .npy file beside the model. */
public final class ArrayReader {
    /** For values that may name no file. */
    public static final ArrayReader IN_PLACE = new ArrayReader(null, file -> {});

    private static final Pattern FILE = Pattern.compile("(?is).*\\.(csv|tsv|txt|npy|gz)");

    private final @Nullable Path folder;
    private final Consumer<Path> onRead;

    /** With no folder, the model may name no file. {@code onRead} hears of each file that it names. */
    public ArrayReader(@Nullable Path folder, Consumer<Path> onRead) {
        this.folder = folder;
        this.onRead = onRead;
    }

    public static boolean isFile(Node node) {
        return node instanceof Node.Scalar scalar
                && FILE.matcher(scalar.value()).matches();
    }

    public Path file(Node node) {
        if (folder == null) {
            throw node.error("this model has no folder, so it cannot name a file. Write the values in place.");
        }
        try {
            // A model saved on Windows may use its separator.
            Path file = folder.resolve(node.text().replace('\\', '/'));
            onRead.accept(file);
            return file;
        } catch (InvalidPathException e) {
            throw node.error(Names.quote(node.text()) + " is not a file name here. Rename the file.");
        }
    }

    /** With a dimension, each value carries its unit, or the array is {@code {values: ..., unit: ...}}. */
    public NumberArray read(Node node, @Nullable Dimension dimension, Predicate<int[]> fits) {
        if (node instanceof Node.Mapping && dimension != null) {
            node.allow("values", "unit");
            return read(node.get("values"), null, fits).map(inUnit(node, dimension));
        }
        if (node instanceof Node.Numbers numbers) {
            return new NumberArray(
                    numbers.shape(),
                    numbers.values(),
                    element -> node.place() + NumberArray.indices(numbers.shape(), element));
        }
        if (isFile(node)) {
            Path path = file(node);
            if (dimension != null && NpyFile.isNpy(path)) {
                throw node.error("a .npy file has no unit. Write {values: " + node.text() + ", unit: "
                        + dimension.symbol() + "}.");
            }
            return node.located(
                    () -> NpyFile.isNpy(path) ? new NpyFile(path).readAll() : MatrixCsv.read(path, dimension, fits));
        }
        List<Integer> sides = new ArrayList<>();
        for (Node first = node;
                first instanceof Node.Sequence list;
                first = list.values().get(0)) {
            if (list.values().isEmpty()) {
                throw first.error("the list is empty. Give its values.");
            }
            sides.add(list.values().size());
        }
        List<Node> leaves = new ArrayList<>();
        flatten(node, sides, leaves);
        return new NumberArray(
                sides.stream().mapToInt(Integer::intValue).toArray(),
                leaves.stream()
                        .mapToDouble(leaf -> dimension == null ? leaf.number() : leaf.quantity(dimension))
                        .toArray(),
                element -> leaves.get(element).place().toString());
    }

    /** From the {@code unit} of a mapping to the SI unit. */
    public static DoubleUnaryOperator inUnit(Node node, Dimension dimension) {
        String unit = node.get("unit").text();
        int exponent = node.get("unit").located(() -> dimension.exponent(unit));
        double power = StrictMath.pow(10, Math.abs(exponent));
        return value -> exponent < 0 ? value / power : value * power;
    }

    private static void flatten(Node node, List<Integer> sides, List<Node> leaves) {
        if (sides.isEmpty()) {
            leaves.add(node);
            return;
        }
        if (node.items().size() != sides.get(0)) {
            throw node.error("the row has " + node.items().size() + " values and the first has " + sides.get(0)
                    + ". Make all rows the same length.");
        }
        node.items().forEach(item -> flatten(item, sides.subList(1, sides.size()), leaves));
    }

    /** One value for all, one for each neuron, or one for each channel of a shaped population; each passes the check. */
    public RealParameter perNeuron(Node node, Shape shape, @Nullable Dimension dimension, DoubleUnaryOperator check) {
        Predicate<int[]> fits = sides -> {
            int[] squeezed = NumberArray.squeezed(sides);
            return sides.length == 0
                    || Stream.of(new int[] {shape.size()}, new int[] {shape.channels()}, new int[] {
                                shape.channels(), shape.rows(), shape.columns()
                            })
                            .anyMatch(wanted -> Arrays.equals(squeezed, NumberArray.squeezed(wanted)));
        };
        NumberArray array = read(node, dimension, fits);
        if (!fits.test(array.shape()) && (array.size() != 1 || isFile(node))) {
            throw node.error("the array has shape " + NumberArray.describe(array.shape()) + ", and there are "
                    + shape.size() + " to fill. Give one value for all, or " + shape.size()
                    + (shape.area() > 1 ? ", or one for each of the " + shape.channels() + " channels." : " values."));
        }
        RealParameter values = RealParameter.of(array.size(), i -> {
            try {
                return check.applyAsDouble(array.values()[i]);
            } catch (BadInput refused) {
                throw isFile(node) ? array.error(i, refused).at(node.place().toString()) : array.error(i, refused);
            }
        });
        return values.isShared() || array.size() == shape.size()
                ? values
                : RealParameter.of(shape.size(), i -> values.get(i / shape.area()));
    }

    public RealParameter perNeuron(Node node, Shape shape, @Nullable Dimension dimension) {
        return perNeuron(node, shape, dimension, value -> value);
    }

    public IntParameter codes(Node node, Shape shape, DoubleToLongFunction check) {
        RealParameter values = perNeuron(node, shape, null, value -> (double) check.applyAsLong(value));
        return IntParameter.of(values.isShared() ? 1 : shape.size(), i -> (long) values.get(i));
    }

    /** A mode by name or a list of names; files hold the codes 0, 1 and 2. */
    public IntParameter resets(Node node, Shape shape) {
        UnaryOperator<Node> coded = each -> each instanceof Node.Scalar && !isFile(each)
                ? new Node.Scalar(
                        each.place(), Integer.toString(each.choice(Reset.class).ordinal()))
                : each;
        return codes(
                node instanceof Node.Sequence list
                        ? new Node.Sequence(
                                node.place(), list.values().stream().map(coded).toList())
                        : coded.apply(node),
                shape,
                Register.RESET.range(Arithmetic.LOIHI)::require);
    }

    public static double positive(double value) {
        if (!(value > 0)) {
            throw new BadInput(Decimals.show(value) + " is not above zero. Use a positive value.");
        }
        return value;
    }

    public static double notNegative(double value) {
        if (value < 0) {
            throw new BadInput(Decimals.show(value) + " is negative. Use zero or more.");
        }
        return value;
    }
}
