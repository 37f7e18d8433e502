package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.coverage.TermLabels;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the amended rules with the fewest changes that account for every row. */
public final class RuleDiagnosis {
    private static final int MOST_EXPLANATIONS = 12;

    /** The work of each phase: some seconds. */
    private static final long ALLOWANCE = 1_500_000_000;

    /** The most candidates that share a pass over the file. */
    private static final int BATCH = 32;

    /** {@code changes} has a phrase for each change. A fault of gates, such as a stuck bit, is seldom what someone wrote. */
    public record AmendedRule(Rule stated, Rule rule, List<String> changes, boolean isOfGates) {}

    private RuleDiagnosis() {}

    public static Diagnosis<AmendedRule> of(RuleCheck check) {
        return of(check, new DiagnosisBudget(ALLOWANCE));
    }

    static Diagnosis<AmendedRule> of(RuleCheck check, DiagnosisBudget budget) {
        AmendmentSearch search = new AmendmentSearch(check, budget);
        List<AmendedRule> found = confirm(search.singles(), check, budget);
        // Pairs are tried only once every single change has been, or a pair could not be called the smallest
        // explanation.
        boolean triesPairs = found.isEmpty() && budget.stopped().isEmpty();
        if (triesPairs) {
            found = confirm(search.pairs(), check, budget);
        }
        List<DiagnosisPhase> stopped = budget.stopped();
        String singles = stopped.contains(DiagnosisPhase.SINGLES) ? "the likelier changes alone" : "every change alone";
        String pairs = stopped.contains(DiagnosisPhase.PAIRS) ? ", and the likelier pairs" : ", and every pair";
        return new Diagnosis<>(
                found,
                search.tried(),
                triesPairs ? singles + pairs : singles,
                (found.isEmpty()
                                ? check
                                : new RuleCheck(new Netlist(found.get(0).rule()), check.source()))
                        .untouchedRails(),
                found.isEmpty() ? check.patterns() : List.of(),
                stopped);
    }

    /** The first candidates that give every row of the file. */
    private static List<AmendedRule> confirm(
            List<AmendmentSearch.Candidate> candidates, RuleCheck check, DiagnosisBudget budget) {
        Map<String, AmendedRule> found = new LinkedHashMap<>();
        int batch = (int) Math.min(
                BATCH, budget.triesOf(check.result().checked() * check.netlist().size()));
        for (int from = 0;
                from < candidates.size()
                        && found.size() < MOST_EXPLANATIONS
                        && budget.allowsMore(DiagnosisPhase.CONFIRMATION);
                from += batch) {
            List<CandidateCheck> trials = candidates.subList(from, Math.min(candidates.size(), from + batch)).stream()
                    .flatMap(candidate -> CandidateCheck.of(candidate, check.source()).stream())
                    .toList();
            Confirmation.run(
                    trials.stream().flatMap(CandidateCheck::confirmations).toList(), check.source(), budget);
            trials.stream()
                    .flatMap(trial -> trial.explanation().stream())
                    .forEach(each -> found.putIfAbsent(RuleWriter.text(each.rule()), each));
        }
        return found.values().stream().limit(MOST_EXPLANATIONS).toList();
    }

    /** The excerpt may allow a constant more values than the whole file does, so both ends of that range are held against the file. */
    private record CandidateCheck(
            AmendmentSearch.Candidate candidate, Confirmation nearest, Optional<Confirmation> furthest) {
        static Optional<CandidateCheck> of(AmendmentSearch.Candidate candidate, TraceSource source) {
            return candidate
                    .amendment()
                    .apply()
                    .map(amended -> new CandidateCheck(
                            candidate,
                            new Confirmation(amended, source),
                            candidate
                                    .furthest()
                                    .flatMap(Amendment::apply)
                                    .map(other -> new Confirmation(other, source))));
        }

        Stream<Confirmation> confirmations() {
            return Stream.concat(Stream.of(nearest), furthest.stream());
        }

        Optional<AmendedRule> explanation() {
            Amendment amendment = candidate.amendment();
            boolean rangeHolds = furthest.flatMap(Confirmation::confirmed).isPresent();
            return nearest.confirmed()
                    .map(netlist -> new AmendedRule(
                            amendment.netlist().rule(),
                            netlist.rule(),
                            phrases(amendment, rangeHolds ? candidate.fitting() : Map.of()),
                            amendment.mutants().stream()
                                    .anyMatch(mutant -> mutant.family().isOfGates())));
        }
    }

    private static List<String> phrases(Amendment amendment, Map<Integer, Range> ranges) {
        Netlist netlist = amendment.netlist();
        TermLabels labels = new TermLabels(netlist);
        List<String> phrases =
                new ArrayList<>(amendment.mutants().stream().map(Mutant::name).toList());
        amendment.values().forEach((slot, value) -> {
            Range fitting = ranges.getOrDefault(slot, Range.of(value));
            phrases.add(labels.of(slot)
                    + (slot < netlist.ports() ? " starts at " : " is ")
                    + value
                    + (fitting.isSingle() ? "" : " (or any of " + fitting + ")"));
        });
        Latency latency = amendment.latency();
        if (!latency.equals(netlist.rule().latency())) {
            phrases.add(
                    latency.byOutput().isEmpty()
                            ? "the outputs are " + Decimals.counted(latency.all(), "step") + " late"
                            : "the latency is " + latency.text());
        }
        return phrases;
    }
}
