package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.bounds.ErrorBound;
import dev.bitspike.internal.compare.bounds.RangeMonitor;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.SpikeStatistics;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/**
 * What further runs over part of a comparison found. Where the float neurons fire in a way that the core lacks, that is
 * measured as one cause, and all else is measured against float in the core's form.
 *
 * @param free the covered part, free-running
 * @param lockStep the covered part, in lock-step
 * @param bounds for each of the comparison's groups
 * @param firing present when the model has physical neurons
 */
public record Explanation(
        RunPrefix coverage,
        Comparison free,
        Comparison lockStep,
        List<ErrorBound> bounds,
        List<RangeMonitor.SumRange> ranges,
        Attribution attribution,
        Remedies remedies,
        Optional<FiringStatistics> firing) {
    /** Each engine's rates and intervals. */
    public record FiringStatistics(SpikeStatistics fixed, SpikeStatistics reference) {
        public static Optional<FiringStatistics> ifPhysical(Network network) {
            return network.hasPhysicalNeurons()
                    ? Optional.of(new FiringStatistics(new SpikeStatistics(network), new SpikeStatistics(network)))
                    : Optional.empty();
        }
    }

    /** Empty if the comparison's options ask for none. Unless {@code covered} is given, they also say how much is covered. {@code progress} hears of each stage. */
    public static Optional<Explanation> of(Comparison asked, Optional<RunPrefix> covered, DoubleConsumer progress) {
        CompareOptions options = asked.options();
        if (options.effort() == CompareOptions.Effort.NONE) {
            return Optional.empty();
        }
        Run run = asked.model().integer();
        RunPrefix coverage = covered.orElseGet(
                () -> options.effort() == CompareOptions.Effort.ALL ? RunPrefix.whole(run) : RunPrefix.of(asked));
        progress.accept(0);
        boolean formDiffers =
                !Lowering.beyondTheCore(asked.model().reference().network()).isEmpty();
        Comparison comparison = formDiffers
                ? Comparer.compare(
                        asked.model().inCoreForm(),
                        options,
                        RunPrefix.isRepeatable(run) ? RunPrefix.whole(run) : coverage,
                        Comparer.Observers.NONE)
                : asked;
        Quantized model = comparison.model();
        RangeMonitor ranges = new RangeMonitor(run.network(), options.reported(run.network()));
        Optional<FiringStatistics> firing =
                FiringStatistics.ifPhysical(model.reference().network());
        // The ranges are those of the mode that was asked for; the firing is always each engine's own.
        List<Observer> freeWatchers = new ArrayList<>(options.lockStep() ? List.of() : List.of(ranges));
        firing.ifPresent(both -> freeWatchers.add(both.fixed()));
        List<Comparer.Observers> watchers = List.of(
                new Comparer.Observers(
                        freeWatchers,
                        firing.stream().map(FiringStatistics::reference).toList()),
                new Comparer.Observers(options.lockStep() ? List.of(ranges) : List.of(), List.of()));
        boolean isFreeRunKnown = !options.lockStep() && firing.isEmpty() && coverage.equals(RunPrefix.whole(run));
        List<Comparison> passes = Parallel.map(2, run.execution().threads(), pass -> {
            if (pass == 0 && isFreeRunKnown) {
                Runner.run(run.with(run.execution().onOneThread()), Engine.FIXED, List.of(ranges));
                return comparison;
            }
            return Comparer.compare(model, options.inLockStep(pass == 1), coverage, watchers.get(pass));
        });
        progress.accept(0.2);
        Comparison lockStep = passes.get(1);
        Attributor attributor = new Attributor(comparison, coverage);
        Attribution ofArithmetic = attributor.attribute(passes.get(0), lockStep.fixed());
        Attribution attribution = formDiffers ? attributor.withForm(ofArithmetic, asked.model()) : ofArithmetic;
        progress.accept(0.4);
        boolean beyondSettings = attribution
                        .main()
                        .filter(main -> main.cause() == Cause.NEURON_FORM)
                        .isPresent()
                && passes.get(0).fixed().overflowsOfWords() == 0;
        return Optional.of(new Explanation(
                coverage,
                passes.get(0),
                lockStep,
                lockStep.groups().stream()
                        .map(group ->
                                group.overflows().total() > group.overflows().count(Fit.RULE)
                                        ? ErrorBound.none("it overflowed")
                                        : ErrorBound.of(model, group.index()))
                        .toList(),
                asked.groups().stream()
                        .flatMap(group -> ranges.signals(run, group).stream())
                        .toList(),
                attribution,
                beyondSettings
                        ? new Remedies(List.of(), Optional.empty(), Optional.empty())
                        : new RemedySearch(comparison, passes.get(0), coverage, ofArithmetic).search(),
                firing));
    }
}
