package dev.bitspike.internal.engine;

import dev.bitspike.internal.arithmetic.Fit;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How often each fit of a population changed its sum, and where one first did. */
public final class OverflowCounts {
    /** The earliest overflow: by sample, step, neuron and then the order of the fits. */
    public record First(int sample, int step, int neuron, Fit fit) {
        boolean isBefore(First other) {
            return sample != other.sample
                    ? sample < other.sample
                    : step != other.step ? step < other.step : neuron < other.neuron;
        }
    }

    private final long[] counts = new long[Fit.values().length];
    private @Nullable First first;

    public synchronized long count(Fit fit) {
        return counts[fit.ordinal()];
    }

    public synchronized long total() {
        return Arrays.stream(counts).sum();
    }

    public synchronized Optional<First> first() {
        return Optional.ofNullable(first);
    }

    public void addAll(OverflowCounts other) {
        add(
                Arrays.stream(Fit.values()).mapToLong(other::count).toArray(),
                other.first().orElse(null));
    }

    public synchronized void add(long[] more, @Nullable First where) {
        for (int i = 0; i < more.length; i++) {
            counts[i] += more[i];
        }
        if (where != null && (first == null || where.isBefore(first))) {
            first = where;
        }
    }

    /** Whether an overflow was found before this step, so that the step need not locate its own. */
    public synchronized boolean beganBefore(int sample, int step) {
        return first != null && first.isBefore(new First(sample, step, 0, Fit.ACC));
    }
}
