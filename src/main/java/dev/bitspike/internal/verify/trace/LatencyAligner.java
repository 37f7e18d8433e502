package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.verify.check.Readings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** Moves each late reading back to the row of the step that it answers. A row waits here until its latest output has been read. */
final class LatencyAligner implements Predicate<TraceRow> {
    private final int[] lateness;
    private final int longest;
    private final Predicate<TraceRow> sink;
    private final List<TraceRow> waiting = new ArrayList<>();
    private boolean wanted = true;

    private LatencyAligner(int[] lateness, Predicate<TraceRow> sink) {
        this.lateness = lateness;
        longest = Arrays.stream(lateness).max().orElse(0);
        this.sink = sink;
    }

    /** Reads a source with its readings in place. */
    static TraceSource.Remarks read(TraceSource source, Latency latency, Predicate<TraceRow> sink) {
        LatencyAligner aligner = new LatencyAligner(
                source.shown().stream()
                        .mapToInt(output -> source.standsAlone() ? 0 : latency.of(output.name()))
                        .toArray(),
                sink);
        TraceSource.Remarks remarks = source.read(aligner.longest == 0 ? sink : aligner);
        aligner.release(0);
        return remarks;
    }

    @Override
    public boolean test(TraceRow row) {
        if (row.reset()) {
            release(0);
            wanted = wanted && sink.test(row);
        } else {
            waiting.add(row);
            release(longest);
        }
        return wanted;
    }

    /** Hands over rows until only {@code keep} wait. The late outputs of the last steps before a reset or the end never appear, and are not compared. */
    private void release(int keep) {
        while (waiting.size() > keep && wanted) {
            Readings readings = new Readings(lateness.length);
            long[] lines = new long[lateness.length];
            for (int k = 0; k < lateness.length; k++) {
                if (lateness[k] < waiting.size()) {
                    readings.copy(k, waiting.get(lateness[k]).readings(), k);
                    lines[k] = waiting.get(lateness[k]).line();
                } else {
                    readings.skip(k);
                }
            }
            TraceRow row = waiting.remove(0);
            wanted = sink.test(new TraceRow(row.step(), row.line(), false, row.ports(), readings, lines));
        }
    }
}
