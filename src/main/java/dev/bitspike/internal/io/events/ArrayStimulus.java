package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Parallel;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;

/** A stimulus with a value for every step and line. It stays in its file. */
record ArrayStimulus(NpyFile file, int size, Extent extent, OptionalInt lastEvent, boolean onlyOnes)
        implements Stimulus {
    /** A thread checks about so many elements at a time. */
    private static final int PART = 1 << 22;

    static Stimulus read(NpyFile file, Shape input, EventTiming timing) {
        Path path = file.path();
        int[] shape = file.shape();
        int leading = input.size() == 1 && shape.length > 1 && shape[shape.length - 1] == 1
                ? shape.length - 1
                : leadingAxes(shape, input);
        if (leading < 1 || leading > 2 || file.size() == 0) {
            throw new BadInput(
                    path + ": the array has shape " + NumberArray.describe(shape) + ". Give steps x " + input.size()
                            + ", or samples x steps x " + input.size() + "; for one row at every step, use --hold.");
        }
        int steps = shape[leading - 1];
        OptionalInt samples = leading == 2
                ? OptionalInt.of(Limits.require("samples in " + path, shape[0], Limits.SAMPLES))
                : OptionalInt.empty();
        long rows = file.size() / input.size();
        long rowsEach = Math.max(1, PART / input.size());
        int parts = (int) ((rows + rowsEach - 1) / rowsEach);
        ExtentBuilder survey = new ExtentBuilder();
        AtomicInteger done = new AtomicInteger();
        Parallel.inOrder(
                parts,
                timing.threads(),
                part -> survey(file, input.size(), steps, part * rowsEach, Math.min(rows, (part + 1) * rowsEach)),
                part -> {
                    survey.add(part);
                    timing.progress().accept((double) done.incrementAndGet() / parts);
                });
        return new ArrayStimulus(
                file,
                input.size(),
                survey.extent(samples, OptionalInt.of(steps)),
                survey.lastEvent(),
                survey.hasOnlyOnes());
    }

    private static ExtentBuilder survey(NpyFile file, int size, int steps, long from, long to) {
        ExtentBuilder survey = new ExtentBuilder();
        LongFunction<String> place = file::place;
        Events events = new Events();
        for (long row = from; row < to; row++) {
            events.clear();
            // In a row of spikes, one stands for all.
            switch (file.content(row * size, size)) {
                case ZEROS -> {}
                case SPIKES -> events.addSpike(0);
                case OTHER -> file.addNonZero(row * size, size, false, events);
            }
            for (int event = 0; event < events.count(); event++) {
                survey.see(events.value(event), row * size + events.index(event), place);
            }
            if (events.count() > 0) {
                survey.seeEventAt((int) (row % steps));
            }
        }
        return survey;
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
        int steps = extent.steps().orElseThrow();
        long firstRow = extent.samples().isPresent() ? (long) sample * steps : 0;
        return (step, into) -> {
            if (step < steps) {
                file.addNonZero((firstRow + step) * size, size, onlyOnes, into);
            }
        };
    }
}
