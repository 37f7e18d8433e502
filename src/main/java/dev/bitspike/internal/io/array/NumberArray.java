package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * Numbers from any file, in row-major order.
 *
 * @param place where an element stands, for messages
 */
public record NumberArray(int[] shape, double[] values, IntFunction<String> place) {
    public int size() {
        return values.length;
    }

    public boolean isScalar() {
        return shape.length == 0;
    }

    public BadInput error(int element, BadInput refused) {
        return refused.at(place.apply(element));
    }

    /** The shape without its axes of length 1. */
    public static int[] squeezed(int[] shape) {
        return Arrays.stream(shape).filter(side -> side != 1).toArray();
    }

    public static String describe(int... shape) {
        return shape.length == 0
                ? "one value"
                : Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
    }

    /** An element's indices, such as "[2][0]". */
    static String indices(int[] shape, long element) {
        StringBuilder text = new StringBuilder();
        long rest = element;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            text.insert(0, "[" + rest % shape[axis] + "]");
            rest /= shape[axis];
        }
        return text.toString();
    }

    public NumberArray map(DoubleUnaryOperator function) {
        return new NumberArray(shape, Arrays.stream(values).map(function).toArray(), place);
    }
}
