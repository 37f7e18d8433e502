package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.quantize.ModelChange;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Runs the changes that might narrow the gap. Each is measured just as a comparison of the changed model would measure it. */
final class RemedySearch {
    /** A cause below this share of the largest is not worth a change. */
    private static final double WORTH_TRYING = 0.25;
    /** A change must leave less than this share of the error to be named. */
    private static final double WORTH_NAMING = 0.9;
    /** A later, dearer change must take this much more of the error off to be preferred, unless the earlier one overflows. */
    private static final double CLEARLY_BETTER = 0.02;

    private record Proposal(ModelChange change, Cause cause) {}

    private final Comparison comparison;
    private final Comparison covered;
    private final RunPrefix coverage;
    private final Attribution attribution;
    private final Run given;
    private final CompareOptions options;
    private final Set<List<String>> seen = new HashSet<>();
    private final List<Remedy> tried = new ArrayList<>();
    private final Map<Remedy, Comparison> wholeRuns = new HashMap<>();

    /** {@code covered} is the comparison over the coverage, free-running. */
    RemedySearch(Comparison comparison, Comparison covered, RunPrefix coverage, Attribution attribution) {
        this.comparison = comparison;
        this.covered = covered;
        this.coverage = coverage;
        this.attribution = attribution;
        given = comparison.model().reference();
        options = comparison.options().inLockStep(false);
    }

    Remedies search() {
        // A change can help in the covered part and harm the rest, so the rest is run too where that is affordable.
        Optional<Comparison> whole = !coverage.equals(RunPrefix.whole(given)) && RunPrefix.isRepeatable(given)
                ? Optional.of(comparison.freeRunning())
                : Optional.empty();
        Remedies found = round(CandidateChanges.FEW_BITS, whole);
        boolean enough = found.best().isPresent()
                && (!overflows() || found.againstOverflow().isPresent());
        return enough ? found : round(CandidateChanges.MANY_BITS, whole);
    }

    private boolean hasWords() {
        return !comparison.model().integer().network().populations().stream()
                .allMatch(population -> population.integer().takesPlainSums());
    }

    private boolean overflows() {
        return covered.fixed().overflowsOfWords() > 0;
    }

    private Remedies round(int moreBits, Optional<Comparison> whole) {
        double largest = attribution.causes().get(0).gap().error();
        double least = options.effort() == CompareOptions.Effort.ALL ? 0 : WORTH_TRYING * largest;
        List<Proposal> proposals = new ArrayList<>();
        for (Attribution.Share share : attribution.causes()) {
            if (share.gap().error() > least || (share.cause() == Cause.OVERFLOW && overflows())) {
                for (ModelChange change : CandidateChanges.against(share.cause(), comparison, moreBits)) {
                    // No setting but that of the weights bears on a rule.
                    if ((share.cause() == Cause.WEIGHTS || hasWords()) && seen.add(change.sets())) {
                        proposals.add(new Proposal(change, share.cause()));
                    }
                }
            }
        }
        Parallel.inOrder(
                proposals.size(),
                given.execution().threads(),
                i -> attempt(proposals.get(i)),
                remedy -> remedy.ifPresent(tried::add));
        List<Remedy> ranked = ranked();
        Optional<Remedy> best = ranked.stream()
                .filter(remedy -> helps(remedy, least))
                .filter(remedy -> doesNoHarm(remedy.spikes(), remedy.overflows(), covered))
                .filter(remedy -> whole.isEmpty()
                        || doesNoHarm(
                                wholeRun(remedy).spikes(),
                                wholeRun(remedy).fixed().overflows(),
                                whole.get()))
                .findFirst();
        Optional<Remedy> againstOverflow = Stream.concat(best.stream(), ranked.stream())
                .filter(remedy -> overflows() && remedy.overflows() == 0)
                .filter(remedy -> whole.isEmpty() || wholeRun(remedy).fixed().overflows() == 0)
                .findFirst();
        return new Remedies(ranked, best, againstOverflow);
    }

    /** Lock-step can hide what an overflow costs, so the end of one is judged by its F1 too. */
    private boolean helps(Remedy remedy, double leastCause) {
        if (overflows()
                && remedy.overflows() == 0
                && remedy.spikes().rank() > covered.spikes().rank() + Attributor.LEAST_F1_GAIN) {
            return true;
        }
        return attribution.withoutOverflow().isEmpty()
                && attribution.of(remedy.cause()).error() > leastCause
                && remedy.error() < WORTH_NAMING * attribution.total().error();
    }

    private List<Remedy> ranked() {
        double least = tried.stream().mapToDouble(Remedy::error).min().orElse(0);
        double near = least + CLEARLY_BETTER * attribution.total().error();
        return tried.stream()
                .sorted(Comparator.<Remedy>comparingDouble(remedy -> Math.max(near, remedy.error()))
                        .thenComparing(remedy -> remedy.overflows() > 0))
                .toList();
    }

    private static boolean doesNoHarm(SpikeMatch spikes, long overflows, Comparison before) {
        return spikes.rank() >= before.spikes().rank()
                && (overflows == 0 || before.fixed().overflows() > 0);
    }

    private Comparison wholeRun(Remedy remedy) {
        return wholeRuns.computeIfAbsent(remedy, each -> Comparer.compare(changed(each.change(), given), options));
    }

    private Quantized changed(ModelChange change, Run run) {
        return Quantizer.quantizeChanged(
                comparison.model(), run.with(change.apply().apply(run.network())));
    }

    private Optional<Remedy> attempt(Proposal proposal) {
        Quantized changed;
        try {
            changed = changed(proposal.change(), given.with(given.execution().onOneThread()));
        } catch (BadInput notForThisModel) {
            return Optional.empty();
        }
        // One float run serves both the free integer run and the one in lock-step.
        try (AblationRunner.Ablation lockStep = new AblationRunner(changed.reference(), options, coverage)
                .follow(List.of(
                        AblationRunner.Variant.inReferenceUnits(changed.reference(), 1),
                        AblationRunner.Variant.integer(changed)))) {
            Comparer.SpikeOutcome free = Comparer.matchSpikes(
                    changed, options, coverage, new Comparer.Observers(List.of(), List.of(lockStep)));
            return Optional.of(new Remedy(
                    proposal.change(),
                    proposal.cause(),
                    lockStep.gaps().get(0).error(),
                    free.spikes(),
                    free.overflows()));
        }
    }
}
