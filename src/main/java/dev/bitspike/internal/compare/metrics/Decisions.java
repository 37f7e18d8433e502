package dev.bitspike.internal.compare.metrics;

import java.util.List;
import java.util.Optional;

/**
 * What the output population decided over a sample set.
 *
 * @param byVoltage whether it never fires, so that the highest mean voltage decides in place of the most spikes
 * @param silent samples in which neither engine decided
 * @param differing the first few samples that the engines decided differently
 */
public record Decisions(
        String population,
        boolean byVoltage,
        int samples,
        int agreed,
        int silent,
        List<SampleDecision> differing,
        Optional<Accuracy> accuracy) {
    /** The decision of an engine that stayed silent. */
    public static final int NONE = -1;

    public record SampleDecision(int sample, int fixed, int reference) {}

    /** Each engine's share of right decisions among all samples. */
    public record Accuracy(double fixed, double reference) {}

    /** Among the samples that either engine decided; NaN if there is none. */
    public double agreement() {
        return (double) agreed / (samples - silent);
    }
}
