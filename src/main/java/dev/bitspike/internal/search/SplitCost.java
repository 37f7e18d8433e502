package dev.bitspike.internal.search;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Parallel;
import java.util.List;
import java.util.Optional;

/**
 * What the quantizer's split of connections into groups gains and costs, measured by running the model with and without it.
 *
 * @param covered the part of the run that both sides cover
 */
public record SplitCost(RunPrefix covered, GroupingTrial split, GroupingTrial whole) {
    /** {@code duration} is the mean of a step, in the unit of {@link Profile}. */
    public record GroupingTrial(SpikeMatch spikes, double duration, long memoryBits) {}

    /** Empty if no connection was split, or if the model cannot do without. */
    public static Optional<SplitCost> of(Quantized model, CompareOptions options, Target target) {
        if (model.weights().stream().allMatch(coding -> coding.groups().size() <= 1)) {
            return Optional.empty();
        }
        Network network = model.reference().network();
        Quantization asked = network.settings().quantization();
        RunPrefix covered = RunPrefix.budgeted(model.integer());
        try {
            Quantized unsplit = Quantizer.quantizeChanged(
                    model,
                    model.reference().with(network.with(network.settings().with(asked.with(asked.scale(), 1)))));
            List<GroupingTrial> trials = Parallel.map(
                    2,
                    model.integer().execution().threads(),
                    side -> trial(side == 0 ? model : unsplit, options, target, covered));
            return Optional.of(new SplitCost(covered, trials.get(0), trials.get(1)));
        } catch (BadInput needsTheSplit) {
            return Optional.empty();
        }
    }

    private static GroupingTrial trial(Quantized model, CompareOptions options, Target target, RunPrefix covered) {
        Profiler profiler = new Profiler(model.integer(), target);
        Comparer.SpikeOutcome comparison = Comparer.matchSpikes(
                model, options.inLockStep(false), covered, new Comparer.Observers(List.of(profiler), List.of()));
        Profile profile = profiler.result();
        return new GroupingTrial(comparison.spikes(), profile.duration().mean(), profile.memoryBits());
    }
}
