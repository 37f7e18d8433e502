package dev.bitspike.internal.cost.target;

import java.util.Arrays;

/** A count for each {@link Event}. */
public final class Counts {
    private final long[] counts = new long[Event.ALL.size()];

    public long get(Event event) {
        return counts[event.ordinal()];
    }

    long get(int ordinal) {
        return counts[ordinal];
    }

    public void add(Event event, long count) {
        counts[event.ordinal()] += count;
    }

    public void addAll(Counts other) {
        for (int i = 0; i < counts.length; i++) {
            counts[i] += other.counts[i];
        }
    }

    public void clear() {
        Arrays.fill(counts, 0);
    }
}
