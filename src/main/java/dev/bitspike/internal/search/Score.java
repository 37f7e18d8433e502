package dev.bitspike.internal.search;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.SpikeMatch;

/**
 * What is kept of one comparison among many. A measure with nothing to count is NaN.
 *
 * @param f1 of the reported population that is worst in it, within the window
 * @param rateError likewise
 */
public record Score(
        SpikeMatch spikes,
        double f1,
        double rateError,
        double agreement,
        double accuracy,
        long overflows,
        Judgement judgement) {
    static Score of(Comparison comparison, PassCriteria gates) {
        return new Score(
                comparison.spikes(),
                comparison.worstF1(),
                comparison.worstRateError(),
                comparison.decisions().map(Decisions::agreement).orElse(Double.NaN),
                comparison
                        .decisions()
                        .flatMap(Decisions::accuracy)
                        .map(Decisions.Accuracy::fixed)
                        .orElse(Double.NaN),
                comparison.fixed().overflows(),
                Judgement.of(comparison, gates));
    }
}
