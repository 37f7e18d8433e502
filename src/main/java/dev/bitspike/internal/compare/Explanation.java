package dev.bitspike.internal.compare;

import dev.bitspike.internal.model.Network;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Parallel;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SpikeStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What further runs over part of a comparison found.
 *
 * @param free the covered part, free-running
 * @param lockStep the covered part, in lock-step
 * @param bounds for each of the comparison's groups
 * @param firing present when the model has physical neurons
 */
public record Explanation(
        Coverage coverage,
        Comparison free,
        Comparison lockStep,
        List<Bound> bounds,
        List<Ranges.Signal> ranges,
        Attribution attribution,
        Remedies remedies,
        Optional<Firing> firing) {
    /** Each engine's rates and intervals. */
    public record Firing(SpikeStatistics fixed, SpikeStatistics reference) {
        public static Optional<Firing> ifPhysical(Network network) {
            return network.hasPhysicalNeurons()
                    ? Optional.of(new Firing(new SpikeStatistics(network), new SpikeStatistics(network)))
                    : Optional.empty();
        }
    }

    /** Empty if the comparison's options ask for none. Unless {@code covered} is given, they also say how much is covered. */
    public static Optional<Explanation> of(Comparison comparison, Optional<Coverage> covered) {
        CompareOptions options = comparison.options();
        if (options.effort() == CompareOptions.Effort.NONE) {
            return Optional.empty();
        }
        Quantized model = comparison.model();
        Run run = model.integer();
        Coverage coverage = covered.orElseGet(
                () -> options.effort() == CompareOptions.Effort.ALL ? Coverage.whole(run) : Coverage.of(comparison));
        Ranges ranges = new Ranges(run.network(), options.reported(run.network()));
        Optional<Firing> firing = Firing.ifPhysical(model.reference().network());
        // The ranges are those of the mode that was asked for; the firing is always each engine's own.
        List<Observer> freeWatchers = new ArrayList<>(options.lockStep() ? List.of() : List.of(ranges));
        firing.ifPresent(both -> freeWatchers.add(both.fixed()));
        List<Comparer.Watchers> watchers = List.of(
                new Comparer.Watchers(
                        freeWatchers, firing.stream().map(Firing::reference).toList()),
                new Comparer.Watchers(options.lockStep() ? List.of(ranges) : List.of(), List.of()));
        List<Comparison> passes = Parallel.map(
                2,
                run.execution().threads(),
                pass -> Comparer.compare(model, options.inLockStep(pass == 1), coverage, watchers.get(pass)));
        Comparison lockStep = passes.get(1);
        Attribution attribution = new Attributor(comparison, coverage)
                .attribute(passes.get(0), lockStep.fixed().overflows() > 0);
        return Optional.of(new Explanation(
                coverage,
                passes.get(0),
                lockStep,
                lockStep.groups().stream()
                        .map(group -> group.overflows().total() > 0
                                ? Bound.none("it overflowed")
                                : Bound.of(model, group.index()))
                        .toList(),
                comparison.groups().stream()
                        .flatMap(group -> ranges.signals(run, group).stream())
                        .toList(),
                attribution,
                new RemedySearch(comparison, passes.get(0), coverage, attribution).search(),
                firing));
    }
}
