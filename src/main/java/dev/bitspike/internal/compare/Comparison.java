package dev.bitspike.internal.compare;

import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Range;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * What one pass of both engines measured.
 *
 * @param groups the reported populations
 * @param divergence the first spike of any population that only one engine fired
 * @param decisions present for a sample set, or when there are labels
 */
public record Comparison(
        Quantized model,
        CompareOptions options,
        Totals fixed,
        Totals reference,
        List<PopulationResult> groups,
        Optional<Divergence> divergence,
        Optional<Decisions> decisions) {
    /**
     * The measures of a population or a neuron.
     *
     * @param errors in the reference's units
     * @param physical in the units that the registers stand for, where those are known
     */
    public record Measures(Errors.Both errors, Errors.Both counts, Optional<Errors.Both> physical, SpikeMatch spikes) {}

    public record RunPlace(int sample, int step) {}

    /** {@code worstFrom} is the start of the stretch in which its v is furthest from float. */
    public record NeuronResult(int index, Measures measures, RunPlace worstFrom) {}

    /** A population. The ranges are those of the integer core's stored state, and include 0. */
    public record PopulationResult(
            int index,
            String name,
            int size,
            Measures measures,
            List<NeuronResult> worst,
            Range uRange,
            Range vRange,
            OverflowCounts overflows) {
        public SpikeMatch spikes() {
            return measures.spikes();
        }
    }

    /** The earliest by sample, step, order of update and neuron. {@code extra} is whether it was the integer core that fired. */
    public record Divergence(int sample, int step, int population, int neuron, boolean extra) {}

    /** This comparison if it is free-running, and otherwise a further run that is. */
    public Comparison freeRunning() {
        return options.lockStep() ? Comparer.compare(model, options.inLockStep(false)) : this;
    }

    /** The spikes of all reported populations together. */
    public SpikeMatch spikes() {
        return groups.stream().map(PopulationResult::spikes).reduce(SpikeMatch.SILENT, SpikeMatch::plus);
    }

    /** The reported population that is highest by a measure, among those that fired on either engine. */
    public Optional<PopulationResult> worstBy(ToDoubleFunction<SpikeMatch> badness) {
        return groups.stream()
                .filter(group -> !group.spikes().isSilent())
                .max(Comparator.comparingDouble(group -> badness.applyAsDouble(group.spikes())));
    }

    /** The lowest F1 of a population within the window; NaN if all are silent. */
    public double worstF1() {
        return worstBy(match -> -match.f1()).map(group -> group.spikes().f1()).orElse(Double.NaN);
    }

    /** The rate error of a population that is furthest from 0; NaN if all are silent. */
    public double worstRateError() {
        return worstBy(match -> Math.abs(match.rateError()))
                .map(group -> group.spikes().rateError())
                .orElse(Double.NaN);
    }

    public String populationName(int index) {
        return fixed.populations().get(index).name();
    }
}
