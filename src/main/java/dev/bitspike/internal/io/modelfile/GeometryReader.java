package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;

/** The geometry of a convolution, from the keys that model files, NIR and Lava-DL all name alike. */
public final class GeometryReader {
    private GeometryReader() {}

    /** {@code kernel} is the weights' shape: out x (in / groups) x rows x columns. */
    static Convolution geometry(Node node, Shape in, int[] kernel) {
        int groups = node.has("groups") ? node.get("groups").integer(1, Limits.POPULATION_SIZE) : 1;
        if ((long) kernel[1] * groups != in.channels()) {
            throw node.error("the kernel takes " + (long) kernel[1] * groups + " channels, and its source is " + in
                    + ". Give the source a shape of [channels, rows, columns] that matches.");
        }
        int[] stride = pair(node, "stride", 1);
        int[] padding = pair(node, "padding", 0);
        int[] dilation = pair(node, "dilation", 1);
        return node.located(() -> new Convolution(
                in,
                kernel[0],
                groups,
                new Convolution.Axis(kernel[2], stride[0], padding[0], dilation[0]),
                new Convolution.Axis(kernel[3], stride[1], padding[1], dilation[1])));
    }

    /** A value for rows and one for columns; a single value serves both. */
    public static int[] pair(Node parent, String key, int absent) {
        if (!parent.has(key)) {
            return new int[] {absent, absent};
        }
        int[] values = integers(parent.get(key));
        if (values.length < 1 || values.length > 2) {
            throw parent.get(key).error("there are " + values.length + " values. Give one, or [rows, columns].");
        }
        return new int[] {values[0], values[values.length - 1]};
    }

    public static int[] integers(Node node) {
        NumberArray array = ArrayReader.IN_PLACE.read(node, null, shape -> true);
        return node.located(() -> Arrays.stream(array.values())
                .mapToInt(value -> (int) new Range(0, Limits.POPULATION_SIZE).require(value))
                .toArray());
    }

    /** One, two or three sides, taken as channels, rows and columns. */
    public static Shape shape(Node node) {
        int[] sides = integers(node);
        if (sides.length < 1 || sides.length > 3) {
            throw node.error("the shape has " + sides.length + " sides. Give [channels, rows, columns].");
        }
        return node.located(
                () -> new Shape(sides[0], sides.length > 1 ? sides[1] : 1, sides.length > 2 ? sides[2] : 1));
    }
}
