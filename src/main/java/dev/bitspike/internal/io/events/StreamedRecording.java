package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import java.io.Reader;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;

/** A recording whose events are in order of steps. Each reader takes them from the file again, so memory does not grow with their number. */
record StreamedRecording(EventList events, Stimulus.Extent extent, OptionalInt lastEvent) implements Stimulus {
    /** {@code steps} and {@code lines} give cursors over the events, for an input of {@code inputSize} lines. */
    record EventList(long count, int inputSize, Supplier<LongToIntFunction> steps, Supplier<LongToIntFunction> lines) {}

    /** Reads every event once, so that a bad one is refused before the run. Empty if a step follows a later one. */
    static Optional<Stimulus> ifOrdered(EventList events) {
        StepReader reader = new StepReader(events);
        Events sums = new Events();
        double magnitude = 0;
        int last = -1;
        while (reader.hasNext()) {
            if (reader.nextStep() < last) {
                return Optional.empty();
            }
            last = reader.nextStep();
            sums.clear();
            reader.read(last, sums);
            for (int k = 0; k < sums.count(); k++) {
                magnitude = Math.max(magnitude, sums.value(k));
            }
        }
        return Optional.of(new StreamedRecording(
                events,
                new Extent(OptionalInt.empty(), OptionalInt.of(last + 1), magnitude, Optional.empty()),
                last < 0 ? OptionalInt.empty() : OptionalInt.of(last)));
    }

    @Override
    public Reader open(int sample) {
        return new StepReader(events);
    }

    private static final class StepReader implements Reader {
        private final long count;
        private final LongToIntFunction steps;
        private final LongToIntFunction lines;
        /** By line, the events of the step that is being read. */
        private final int[] sums;
        /** The lines that have any. */
        private final int[] active;

        private long next;

        StepReader(EventList events) {
            count = events.count();
            steps = events.steps().get();
            lines = events.lines().get();
            sums = new int[events.inputSize()];
            active = new int[events.inputSize()];
        }

        boolean hasNext() {
            return next < count;
        }

        int nextStep() {
            return steps.applyAsInt(next);
        }

        @Override
        public void read(int step, Events into) {
            while (hasNext() && nextStep() < step) {
                next++;
            }
            int found = 0;
            for (; hasNext() && nextStep() == step; next++) {
                int line = lines.applyAsInt(next);
                if (sums[line]++ == 0) {
                    active[found++] = line;
                }
            }
            Arrays.sort(active, 0, found);
            for (int k = 0; k < found; k++) {
                into.add(active[k], sums[active[k]]);
                sums[active[k]] = 0;
            }
        }
    }
}
