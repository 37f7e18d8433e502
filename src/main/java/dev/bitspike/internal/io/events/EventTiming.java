package dev.bitspike.internal.io.events;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * How a recording becomes steps, and who hears of the reading.
 *
 * @param step the seconds of a recording that make one step
 * @param unit the seconds that a time of 1 stands for; by default, what the format uses
 * @param columns if given, every plain array is a list of events with these columns
 * @param threads those that check a sample set
 * @param progress hears the share of a sample set that has been checked
 */
public record EventTiming(
        OptionalDouble step,
        OptionalDouble unit,
        Optional<ColumnOrder> columns,
        int threads,
        Consumer<String> notes,
        DoubleConsumer progress) {
    public static final EventTiming NONE = new EventTiming(
            OptionalDouble.empty(), OptionalDouble.empty(), Optional.empty(), 1, note -> {}, share -> {});

    static final double MICROSECOND = 1e-6;

    /** The length of a step in the file's own unit, with a note of what was taken. */
    double ticksPerStep(Path path, double formatUnit) {
        double seconds = step.orElseThrow(
                () -> new BadInput(
                        path
                                + ": its events have times, and the model has no dt. Give the time that one step takes of the recording, such as --bin 1ms."));
        double tick = unit.orElse(formatUnit);
        notes.accept("times are taken in units of " + Dimension.TIME.show(tick) + ", and fall into steps of "
                + Dimension.TIME.show(seconds) + " from time 0. --time-unit and --bin change that.");
        return seconds / tick;
    }

    EventTiming withNotes(Consumer<String> other) {
        return new EventTiming(step, unit, columns, threads, other, progress);
    }

    /** For a sample of a set, which one thread reads and whose progress is not shown. */
    EventTiming forOneSample(Consumer<String> other) {
        return new EventTiming(step, unit, columns, 1, other, share -> {});
    }

    EventTiming withDefaultStep(double seconds) {
        return new EventTiming(OptionalDouble.of(step.orElse(seconds)), unit, columns, threads, notes, progress);
    }
}
