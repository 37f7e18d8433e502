package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** Samples that are read one at a time, so that memory does not grow with their number. */
record SampleSet(Stimulus.Extent extent, OptionalInt lastEvent, List<Integer> labels, IntFunction<Stimulus> samples)
        implements Stimulus {
    /** Reads one sample under a timing, whose notes say what was assumed. */
    interface SampleReader {
        Stimulus read(int sample, EventTiming timing);
    }

    /** Reads every sample once before the run, so that a bad one is refused at the start and the longest is known. */
    static Stimulus survey(Path path, int count, List<Integer> labels, EventTiming timing, SampleReader reader) {
        if (count == 0) {
            throw new BadInput(path + ": it holds no recording. Give a folder or file with at least one.");
        }
        Limits.require("samples in " + path, count, Limits.SAMPLES);
        double magnitude = 0;
        int steps = 0;
        int last = -1;
        Optional<String> fraction = Optional.empty();
        for (int sample = 0; sample < count; sample++) {
            Stimulus one = reader.read(sample, timing);
            magnitude = Math.max(magnitude, one.extent().magnitude());
            steps = Math.max(steps, one.extent().steps().orElse(0));
            last = Math.max(last, one.lastEvent().orElse(-1));
            fraction = fraction.or(one.extent()::fraction);
            timing.progress().accept((sample + 1.0) / count);
        }
        EventTiming quiet = timing.withNotes(note -> {});
        return new SampleSet(
                new Extent(OptionalInt.of(count), OptionalInt.of(steps), magnitude, fraction),
                last < 0 ? OptionalInt.empty() : OptionalInt.of(last),
                labels,
                sample -> reader.read(sample, quiet));
    }

    @Override
    public Reader open(int sample) {
        return samples.apply(sample).open(0);
    }
}
