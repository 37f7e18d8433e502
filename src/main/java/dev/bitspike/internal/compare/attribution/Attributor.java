package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.bounds.EffectiveWeights;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    /** {@code free} is the covered part, free-running; {@code overflows} is whether the integer core overflows there in lock-step. */
    Attribution attribute(Comparison free, boolean overflows) {
        Quantized model = comparison.model();
        // A cause that cannot act in this model gets no run. The last cause is measured on the integer core itself.
        Map<Cause, AblationRunner.Variant> variants = new EnumMap<>(Cause.class);
        if (!model.isAsGiven() || EffectiveWeights.loseBits(model.integer().network())) {
            variants.put(Cause.WEIGHTS, AblationRunner.Variant.inReferenceUnits(AblationModels.withWeights(model), 1));
        }
        if (!model.isAsGiven()) {
            variants.put(
                    Cause.THRESHOLD_AND_BIAS,
                    AblationRunner.Variant.inReferenceUnits(AblationModels.withThresholds(model), 1));
            variants.put(
                    Cause.DECAYS,
                    new AblationRunner.Variant(
                            AblationModels.withRegisters(model), Engine.FLOAT, model.toReference(), 1));
        }
        if (overflows) {
            variants.put(
                    Cause.ROUNDING,
                    new AblationRunner.Variant(
                            AblationModels.withoutOverflow(model.integer()), Engine.FIXED, model.toReference(), 1));
        }
        variants.put(overflows ? Cause.OVERFLOW : Cause.ROUNDING, AblationRunner.Variant.integer(model));
        AblationRunner.Gaps gaps = runner.measure(Stream.concat(
                        Stream.of(AblationRunner.Variant.inReferenceUnits(model.reference(), 1)),
                        variants.values().stream())
                .toList());
        List<Cause> order = List.copyOf(variants.keySet());
        List<Attribution.Share> shares = new ArrayList<>();
        for (Cause cause : Cause.values()) {
            shares.add(new Attribution.Share(
                    cause, order.contains(cause) ? gaps.between().get(order.indexOf(cause)) : Gap.NONE));
        }
        shares.sort(Comparator.comparingDouble(share -> -share.gap().error()));
        return new Attribution(
                List.copyOf(shares),
                gaps.whole(),
                timeStep(model.reference()),
                shares.get(0).cause() == Cause.OVERFLOW || free.fixed().overflows() == 0
                        ? Optional.empty()
                        : withoutOverflow(free));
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
