package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/** A stimulus with a value for every step and line. A row-major file is streamed. */
record ArrayStimulus(Extent extent, int size, OptionalInt lastEvent, Supplier<LongToDoubleFunction> cursors)
        implements Stimulus {
    static Stimulus read(NpyFile file, Path path, Shape input) {
        int[] shape = file.shape();
        int leading = input.size() == 1 && shape.length > 1 && shape[shape.length - 1] == 1
                ? shape.length - 1
                : leadingAxes(shape, input);
        if (leading < 1 || leading > 2 || file.size() == 0) {
            throw new BadInput(
                    path + ": the array has shape " + NumberArray.describe(shape) + ". Give steps x " + input.size()
                            + ", or samples x steps x " + input.size() + "; for one row at every step, use --hold.");
        }
        double[] whole = file.isColumnMajor() ? file.readAll().values() : new double[0];
        Supplier<LongToDoubleFunction> cursors =
                () -> whole.length > 0 ? element -> whole[(int) element] : file.new Cursor()::get;
        ExtentBuilder survey = new ExtentBuilder();
        LongToDoubleFunction values = cursors.get();
        LongFunction<String> place = file::place;
        int steps = shape[leading - 1];
        int last = -1;
        for (long element = 0; element < file.size(); element++) {
            double value = values.applyAsDouble(element);
            survey.see(value, element, place);
            last = value == 0 ? last : Math.max(last, (int) (element / input.size() % steps));
        }
        OptionalInt samples = leading == 2
                ? OptionalInt.of(Limits.require("samples in " + path, shape[0], Limits.SAMPLES))
                : OptionalInt.empty();
        return new ArrayStimulus(
                survey.extent(samples, OptionalInt.of(steps)),
                input.size(),
                last < 0 ? OptionalInt.empty() : OptionalInt.of(last),
                cursors);
    }

    /** How many axes come before those of the input, whether it is laid flat or in its own shape; -1 if the last axes are neither. */
    static int leadingAxes(int[] shape, Shape input) {
        int[] sides = {input.channels(), input.rows(), input.columns()};
        for (int[] own : List.of(sides, NumberArray.squeezed(sides), new int[] {input.size()})) {
            if (own.length <= shape.length
                    && Arrays.equals(shape, shape.length - own.length, shape.length, own, 0, own.length)) {
                return shape.length - own.length;
            }
        }
        return -1;
    }

    @Override
    public Reader open(int sample) {
        LongToDoubleFunction values = cursors.get();
        int steps = extent.steps().orElseThrow();
        long firstRow = extent.samples().isPresent() ? (long) sample * steps : 0;
        return (step, into) -> {
            for (int i = 0; step < steps && i < size; i++) {
                into.add(i, values.applyAsDouble((firstRow + step) * size + i));
            }
        };
    }
}
