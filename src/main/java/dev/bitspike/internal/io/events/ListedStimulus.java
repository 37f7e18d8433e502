package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.text.CsvTable;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.LongFunction;

/** A stimulus given as a list of events in any order, held sorted with its repeats added up. */
final class ListedStimulus implements Stimulus {
    private static final List<String> COLUMNS = List.of("step", "index", "value", "sample");

    private final Map<Integer, SampleEvents> samples = new HashMap<>();
    private final Extent extent;

    private ListedStimulus(Path path, CsvTable table, int size) {
        table.refuseUnknownNumbers();
        int[] at = COLUMNS.stream().mapToInt(table::column).toArray();
        Map<Integer, SampleEvents.Unsorted> read = new TreeMap<>();
        ExtentBuilder survey = new ExtentBuilder();
        LongFunction<String> place = line -> path + ":" + line + ": value";
        int steps = 0;
        for (long count = 1; table.next(); count++) {
            long step = table.integer(at[0], new Range(0, Limits.STEPS - 1));
            long index = table.integer(at[1], new Range(0, size - 1));
            double value = at[2] < 0 ? 1 : table.number(at[2]);
            survey.see(value, table.line(), place);
            read.computeIfAbsent(
                            at[3] < 0 ? 0 : (int) table.integer(at[3], new Range(0, Limits.SAMPLES - 1)),
                            sample -> new SampleEvents.Unsorted())
                    .add(step, index, value);
            steps = Math.max(steps, (int) step + 1);
            if (count % (1 << 16) == 0) {
                Limits.requireHeap(
                        path + ": a list of " + Decimals.counted(count, "event") + " or more",
                        SampleEvents.Unsorted.bytes(count, read.size()));
            }
        }
        read.forEach((sample, events) -> samples.put(sample, events.sorted()));
        samples.values().forEach(sample -> Arrays.stream(sample.values()).forEach(sum -> survey.see(sum, 0, place)));
        extent = survey.extent(
                at[3] < 0 || read.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Collections.max(read.keySet()) + 1),
                OptionalInt.of(steps));
    }

    static Stimulus read(Path path, int size) {
        try (CsvTable table = new CsvTable(path, COLUMNS, COLUMNS.subList(0, 2))) {
            return new ListedStimulus(path, table, size);
        }
    }

    @Override
    public Extent extent() {
        return extent;
    }

    @Override
    public OptionalInt lastEvent() {
        return samples.values().stream()
                .flatMapToInt(sample -> sample.lastEvent().stream())
                .max();
    }

    @Override
    public Reader open(int index) {
        return samples.getOrDefault(
                        extent.samples().isPresent() ? index : 0, new SampleEvents(new long[0], new double[0]))
                .reader();
    }
}
