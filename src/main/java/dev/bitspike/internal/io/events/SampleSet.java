package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Parallel;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Samples that are read one at a time, so that memory does not grow with their number. */
record SampleSet(Stimulus.Extent extent, OptionalInt lastEvent, List<Integer> labels, IntFunction<Stimulus> samples)
        implements Stimulus {
    /** Reads one sample under a timing, whose notes say what was assumed. */
    interface SampleReader {
        Stimulus read(int sample, EventTiming timing);
    }

    /** What is kept of a sample, or of all so far. The last event is at -1 if there is none. */
    private record SampleSurvey(Extent extent, int lastEvent, List<String> notes) {
        SampleSurvey plus(SampleSurvey next) {
            return new SampleSurvey(
                    new Extent(
                            extent.samples(),
                            OptionalInt.of(Math.max(
                                    extent.steps().orElse(0),
                                    next.extent.steps().orElse(0))),
                            Math.max(extent.magnitude(), next.extent.magnitude()),
                            extent.fraction().or(next.extent::fraction)),
                    Math.max(lastEvent, next.lastEvent),
                    notes);
        }
    }

    /** Reads every sample once before the run, so that a bad one is refused at the start and the longest is known. */
    static Stimulus survey(Path path, int count, List<Integer> labels, EventTiming timing, SampleReader reader) {
        if (count == 0) {
            throw new BadInput(path + ": it holds no recording. Give a folder or file with at least one.");
        }
        Limits.require("samples in " + path, count, Limits.SAMPLES);
        SampleSurvey[] all = {
            new SampleSurvey(new Extent(OptionalInt.of(count), OptionalInt.of(0), 0, Optional.empty()), -1, List.of())
        };
        AtomicInteger done = new AtomicInteger();
        Parallel.inOrder(
                count,
                timing.threads(),
                sample -> {
                    List<String> notes = new ArrayList<>();
                    Stimulus one = reader.read(sample, timing.forOneSample(notes::add));
                    return new SampleSurvey(one.extent(), one.lastEvent().orElse(-1), notes);
                },
                one -> {
                    all[0] = all[0].plus(one);
                    one.notes().forEach(timing.notes());
                    timing.progress().accept((double) done.incrementAndGet() / count);
                });
        EventTiming quiet = timing.forOneSample(note -> {});
        return new SampleSet(
                all[0].extent(),
                IntStream.of(all[0].lastEvent()).filter(step -> step >= 0).findFirst(),
                labels,
                sample -> reader.read(sample, quiet));
    }

    @Override
    public Reader open(int sample) {
        return samples.apply(sample).open(0);
    }
}
