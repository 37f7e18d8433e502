package dev.bitspike.internal.compare;

import dev.bitspike.internal.model.BadInput;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Parallel;
import dev.bitspike.internal.sim.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the causes of a comparison's error, then runs the changes that might cure them. */
final class Attributor {
    private static final int SHORT_STEPS = 8;
    /** A cause below this share of the largest is not worth a change. */
    private static final double WORTH_TRYING = 0.25;
    /** A later, dearer change must take this much more of the error off to be preferred, unless the earlier one overflows. */
    private static final double CLEARLY_BETTER = 0.02;

    private final Comparison comparison;
    private final Coverage coverage;
    private final Ladder ladder;

    Attributor(Comparison comparison, Coverage coverage) {
        this.comparison = comparison;
        this.coverage = coverage;
        ladder = new Ladder(comparison);
    }

    /** {@code overflows} is whether the integer core overflows in lock-step within the coverage. */
    Attribution attribute(boolean overflows) {
        Quantized model = comparison.model();
        // A cause that cannot act needs no run of its own: the last that can is measured on the integer core itself.
        Map<Cause, Ladder.Rung> rungs = new EnumMap<>(Cause.class);
        if (!model.isAsGiven() || Hybrids.losesWeightBits(model.integer().network())) {
            rungs.put(Cause.WEIGHTS, Ladder.Rung.inReferenceUnits(Hybrids.withWeights(model), 1));
        }
        if (!model.isAsGiven()) {
            rungs.put(Cause.THRESHOLD_AND_BIAS, Ladder.Rung.inReferenceUnits(Hybrids.withLevels(model), 1));
            rungs.put(
                    Cause.DECAYS, new Ladder.Rung(Hybrids.withRegisters(model), Engine.FLOAT, model.toReference(), 1));
        }
        if (overflows) {
            rungs.put(
                    Cause.ROUNDING,
                    new Ladder.Rung(Hybrids.withoutOverflow(model.integer()), Engine.FIXED, model.toReference(), 1));
        }
        rungs.put(overflows ? Cause.OVERFLOW : Cause.ROUNDING, integer(model));
        Ladder.Gaps gaps = ladder.measure(
                Stream.concat(Stream.of(Ladder.Rung.inReferenceUnits(model.reference(), 1)), rungs.values().stream())
                        .toList(),
                coverage);
        List<Cause> order = List.copyOf(rungs.keySet());
        List<Attribution.Share> shares = new ArrayList<>();
        for (Cause cause : EnumSet.range(Cause.WEIGHTS, Cause.OVERFLOW)) {
            shares.add(new Attribution.Share(
                    cause, order.contains(cause) ? gaps.between().get(order.indexOf(cause)) : Gap.NONE));
        }
        Optional<Gap> timeStep = timeStep(model.reference(), coverage);
        timeStep.ifPresent(gap -> shares.add(new Attribution.Share(Cause.TIME_STEP, gap)));
        shares.sort(Comparator.comparingDouble(share -> -share.gap().error()));
        return new Attribution(
                List.copyOf(shares),
                gaps.whole(),
                remedies(shares, timeStep, Attribution.combined(gaps.whole(), timeStep)));
    }

    private static Ladder.Rung integer(Quantized model) {
        return new Ladder.Rung(model.integer(), Engine.FIXED, model.toReference(), 1);
    }

    private Optional<Gap> timeStep(Run reference, Coverage covered) {
        if (!Retiming.applies(reference)) {
            return Optional.empty();
        }
        Run quiet = Retiming.withoutNoise(reference).withSteps(covered.steps());
        try {
            return Optional.of(ladder.measure(
                            List.of(
                                    Ladder.Rung.inReferenceUnits(quiet, 1),
                                    Ladder.Rung.inReferenceUnits(
                                            Retiming.finer(quiet, SHORT_STEPS, true), SHORT_STEPS)),
                            covered)
                    .whole());
        } catch (BadInput pastALimit) {
            // A delay or a refractory period has too many short steps; the report lists the cause as not measured.
            return Optional.empty();
        }
    }

    private List<Remedy> remedies(List<Attribution.Share> shares, Optional<Gap> timeStep, double error) {
        double largest = shares.get(0).gap().error();
        boolean all = comparison.options().effort() == CompareOptions.Effort.ALL;
        Map<List<String>, Changes.Change> distinct = new LinkedHashMap<>();
        shares.stream()
                .filter(share -> share.gap().error() > (all ? 0 : WORTH_TRYING * largest))
                .flatMap(share -> Changes.against(share.cause(), comparison).stream())
                .forEach(change -> distinct.putIfAbsent(change.sets(), change));
        List<Changes.Change> changes = List.copyOf(distinct.values());
        List<Remedy> tried = new ArrayList<>();
        Parallel.inOrder(
                changes.size(),
                comparison.model().integer().execution().threads(),
                i -> attempt(changes.get(i), timeStep),
                remedy -> remedy.ifPresent(tried::add));
        double least = tried.stream().mapToDouble(Remedy::error).min().orElse(0);
        tried.sort(Comparator.comparingDouble(remedy ->
                remedy.overflows() == 0 && remedy.error() <= least + CLEARLY_BETTER * error ? least : remedy.error()));
        return List.copyOf(tried);
    }

    private Optional<Remedy> attempt(Changes.Change change, Optional<Gap> timeStep) {
        Run given = comparison.model().reference();
        Quantized changed;
        try {
            changed = Quantizer.quantizeUntried(change.apply().apply(given.with(coverage.sideBySide(given))));
        } catch (BadInput notForThisModel) {
            return Optional.empty();
        }
        Coverage covered = new Coverage(coverage.samples(), coverage.steps() * change.parts());
        Gap total = ladder.measure(
                        List.of(Ladder.Rung.inReferenceUnits(changed.reference(), 1), integer(changed)), covered)
                .whole();
        boolean sameStep = change.parts() == 1
                && changed.reference().network().settings().method()
                        == given.network().settings().method();
        CompareOptions own = comparison.options();
        Comparison free = Comparer.compare(
                changed,
                new CompareOptions(
                        false,
                        own.window() * change.parts(),
                        own.tau() * change.parts(),
                        own.populations(),
                        own.labels(),
                        own.effort()),
                covered,
                Comparer.Watchers.NONE);
        return Optional.of(new Remedy(
                change.sets(),
                change.words(),
                Attribution.combined(total, sameStep ? timeStep : timeStep(changed.reference(), covered)),
                free.spikes(),
                free.fixed().overflows()));
    }
}
