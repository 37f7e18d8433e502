package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.MatrixCsv;
import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Predicate;

/** Reads the stimulus of an input. */
public final class StimulusFiles {
    private StimulusFiles() {}

    /** A CSV list of events, or a .npy array of steps x size or samples x steps x size. */
    public static Stimulus read(Path path, Input input) {
        return NpyFile.isNpy(path)
                ? ArrayStimulus.read(new NpyFile(path), path, input.shape())
                : ListedStimulus.read(path, input.size());
    }

    /** One row of values, applied at every step. */
    public static Stimulus hold(Path path, Input input) {
        Predicate<int[]> fits = shape -> Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b) == input.size()
                && ArrayStimulus.leadingAxes(shape, input.shape()) >= 0;
        NumberArray row = NpyFile.isNpy(path)
                ? new NpyFile(path).readAll()
                : MatrixCsv.read(path, null, shape -> fits.test(NumberArray.squeezed(shape)));
        if (!fits.test(NumberArray.squeezed(row.shape()))) {
            throw new BadInput(path + ": the array has shape " + NumberArray.describe(row.shape())
                    + ". Give one row of " + input.size() + " values for " + Names.quote(input.name()) + ".");
        }
        ExtentBuilder survey = new ExtentBuilder();
        Events events = new Events();
        for (int i = 0; i < row.size(); i++) {
            survey.see(row.values()[i], i, at -> row.place().apply((int) at));
            events.add(i, row.values()[i]);
        }
        Stimulus.Extent extent = survey.extent(OptionalInt.empty(), OptionalInt.empty());
        return new Stimulus() {
            @Override
            public Extent extent() {
                return extent;
            }

            @Override
            public Reader open(int sample) {
                return (step, into) -> into.addAll(events);
            }
        };
    }
}
