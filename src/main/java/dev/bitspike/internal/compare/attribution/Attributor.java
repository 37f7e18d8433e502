package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.bounds.EffectiveWeights;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.BadInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the causes of a comparison's error. */
final class Attributor {
    private static final int SHORT_STEPS = 8;
    /** A smaller gain in F1 can be chance, since any change moves the spikes of a recurrent network. */
    static final double LEAST_F1_GAIN = 0.1;

    private final Comparison comparison;
    private final RunPrefix coverage;
    private final AblationRunner runner;

    Attributor(Comparison comparison, RunPrefix coverage) {
        this.comparison = comparison;
        this.coverage = coverage;
        runner = new AblationRunner(comparison.model().reference(), comparison.options(), coverage);
    }

    /** {@code free} is the covered part, free-running; {@code lockStep} is what the integer core did there in lock-step. */
    Attribution attribute(Comparison free, Totals lockStep) {
        Quantized model = comparison.model();
        // A cause that cannot act in this model gets no run. The last cause is measured on the integer core itself.
        List<Cause> order = new ArrayList<>();
        List<AblationRunner.Variant> runs =
                new ArrayList<>(List.of(AblationRunner.Variant.inReferenceUnits(model.reference(), 1)));
        BiConsumer<Cause, AblationRunner.Variant> add = (cause, variant) -> {
            order.add(cause);
            runs.add(variant);
        };
        if (!model.isAsGiven() || EffectiveWeights.loseBits(model.integer().network())) {
            add.accept(Cause.WEIGHTS, AblationRunner.Variant.inReferenceUnits(AblationModels.withWeights(model), 1));
        }
        if (!model.isAsGiven()) {
            add.accept(
                    Cause.THRESHOLD_AND_BIAS,
                    AblationRunner.Variant.inReferenceUnits(AblationModels.withThresholds(model), 1));
            add.accept(
                    Cause.DECAYS,
                    new AblationRunner.Variant(
                            AblationModels.withRegisters(model), Engine.FLOAT, model.toReference(), 1));
        }
        RuleLosses losses = new RuleLosses(model, lockStep);
        if (losses.overflow()) {
            add.accept(Cause.ROUNDING, losses.losingTo(Cause.ROUNDING));
            add.accept(Cause.OVERFLOW, losses.losingTo(Cause.ROUNDING, Cause.OVERFLOW));
        }
        boolean overflows = lockStep.overflowsOfWords() > 0;
        if (overflows) {
            add.accept(
                    Cause.ROUNDING,
                    new AblationRunner.Variant(
                            AblationModels.withoutOverflow(model.integer()), Engine.FIXED, model.toReference(), 1));
        }
        add.accept(overflows ? Cause.OVERFLOW : Cause.ROUNDING, AblationRunner.Variant.integer(model));
        AblationRunner.Gaps gaps = runner.measure(runs);
        List<Attribution.Share> shares = new ArrayList<>();
        for (Cause cause : EnumSet.complementOf(EnumSet.of(Cause.NEURON_FORM))) {
            shares.add(new Attribution.Share(
                    cause,
                    IntStream.range(0, order.size())
                            .filter(k -> order.get(k) == cause)
                            .mapToObj(gaps.between()::get)
                            .reduce(Gap::plus)
                            .orElse(Gap.NONE)));
        }
        shares.sort(Comparator.comparingDouble(share -> -share.gap().error()));
        return new Attribution(
                List.copyOf(shares),
                losses.measure(runner, coverage),
                gaps.whole(),
                gaps.whole(),
                timeStep(model.reference()),
                shares.get(0).cause() == Cause.OVERFLOW || free.fixed().overflowsOfWords() == 0
                        ? Optional.empty()
                        : withoutOverflow(free));
    }

    /** Adds what the neuron's form loses. {@code asked} has the reference as it was given, and this attributor's has it in the core's form. */
    Attribution withForm(Attribution rest, Quantized asked) {
        AblationRunner.Gaps gaps = runner.measure(List.of(
                AblationRunner.Variant.inReferenceUnits(asked.reference(), 1),
                AblationRunner.Variant.inReferenceUnits(comparison.model().reference(), 1),
                AblationRunner.Variant.integer(asked)));
        return new Attribution(
                Stream.concat(
                                rest.causes().stream(),
                                Stream.of(new Attribution.Share(
                                        Cause.NEURON_FORM, gaps.between().get(0))))
                        .sorted(Comparator.comparingDouble(share -> -share.gap().error()))
                        .toList(),
                rest.operations(),
                gaps.whole(),
                rest.total(),
                rest.timeStep(),
                rest.withoutOverflow());
    }

    /** Float's reset wipes out a voltage that wrapped as it fired, so lock-step can hide an overflow that costs most of the spikes. */
    private Optional<SpikeMatch> withoutOverflow(Comparison free) {
        Quantized control =
                free.model().with(AblationModels.withoutOverflow(free.model().integer()));
        double lost = 1 - free.spikes().rank();
        return Optional.of(Comparer.compare(control, free.options(), coverage, Comparer.Observers.NONE)
                        .spikes())
                .filter(spikes -> spikes.rank() - free.spikes().rank() > Math.max(LEAST_F1_GAIN, lost / 2));
    }

    private Optional<Gap> timeStep(Run reference) {
        if (!Retiming.applies(reference)) {
            return Optional.empty();
        }
        Run quiet = Retiming.withoutNoise(reference).withSteps(coverage.steps());
        try {
            return Optional.of(runner.measure(List.of(
                            AblationRunner.Variant.inReferenceUnits(quiet, 1),
                            AblationRunner.Variant.inReferenceUnits(Retiming.finer(quiet, SHORT_STEPS), SHORT_STEPS)))
                    .whole());
        } catch (BadInput pastALimit) {
            // A delay or a refractory period has too many short steps; the time step is then not measured.
            return Optional.empty();
        }
    }
}
