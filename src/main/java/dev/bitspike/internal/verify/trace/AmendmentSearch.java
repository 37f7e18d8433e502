package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutantFamily;
import dev.bitspike.internal.verify.mutation.ValueSearch;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tries changes to a rule on an excerpt of a device's rows: each alone, and then in pairs. */
final class AmendmentSearch {
    /** An amendment that fits the excerpt, with the values that each searched constant could have as well. */
    record Candidate(Amendment amendment, Map<Integer, Range> fitting) {
        /** The amendment with the searched constant at the other end of its values, if it has several. */
        Optional<Amendment> furthest() {
            return fitting.entrySet().stream()
                    .filter(each -> !each.getValue().isSingle())
                    .findFirst()
                    .map(each -> {
                        Range range = each.getValue();
                        boolean isAtLowest = Long.valueOf(range.min())
                                .equals(amendment.values().get(each.getKey()));
                        return amendment.with(each.getKey(), isAtLowest ? range.max() : range.min());
                    });
        }
    }

    private static final int LONGEST_LATENCY = 32;

    /** The longest latency that is tried for one output alone, or together with another change. */
    private static final int SHORT_LATENCY = 4;

    /** How many values on each side of a constant are tried one by one, when it is the only change. */
    private static final int NEAR = 256;

    private static final int MOST_CANDIDATES = 200;

    private final Netlist netlist;
    private final TraceExcerpt excerpt;
    private final Amendment stated;
    private final List<Mutant> mutants;
    private final List<Term> constants;
    private final List<Latency> latencies;
    private final List<Candidate> found = new ArrayList<>();
    private long tried;
    private final DiagnosisBudget budget;
    private DiagnosisPhase phase = DiagnosisPhase.SINGLES;
    /** How much of the excerpt's work the budget has been charged with. */
    private long charged;

    AmendmentSearch(RuleCheck check, DiagnosisBudget budget) {
        this.budget = budget;
        netlist = check.netlist();
        excerpt = new TraceExcerpt(check);
        stated = Amendment.of(netlist);
        Observability observability = new Observability(Domain.of(netlist));
        mutants = new FaultList(observability)
                .mutants().stream()
                        .filter(mutant -> mutant.family() != MutantFamily.CONSTANTS)
                        .toList();
        constants = netlist.terms().stream()
                .filter(term -> term.op() == Op.CONSTANT
                        ? !observability.uses(term.slot()).isEmpty()
                        : isStart(term))
                .sorted(Comparator.comparing(
                        term -> term.op() == Op.PORT || term.name().isEmpty()))
                .toList();
        latencies = excerpt.standsAlone() ? List.of() : latencies();
        charged = excerpt.work();
    }

    private boolean isStart(Term term) {
        return term.op() == Op.PORT && netlist.port(term.slot()).role() == Port.Role.STATE && !excerpt.standsAlone();
    }

    /** A latency that moves most rows out of the comparison explains nothing. */
    private List<Latency> latencies() {
        Latency own = stated.latency();
        List<String> shown = excerpt.shown().stream().map(Netlist.Output::name).toList();
        List<Latency> all = new ArrayList<>(IntStream.rangeClosed(0, LONGEST_LATENCY)
                .mapToObj(steps -> new Latency(steps, Map.of()))
                .toList());
        for (int steps = 0; steps <= SHORT_LATENCY; steps++) {
            for (String output : shown) {
                Map<String, Integer> each =
                        new HashMap<>(shown.stream().collect(Collectors.toMap(name -> name, own::of)));
                each.put(output, steps);
                each.values().removeIf(late -> late == 0);
                all.add(new Latency(0, each));
            }
        }
        Set<List<Integer>> seen =
                new HashSet<>(Set.of(shown.stream().map(own::of).toList()));
        long rows = excerpt.compared(own);
        return all.stream()
                .filter(latency ->
                        seen.add(shown.stream().map(latency::of).toList()) && 2 * excerpt.compared(latency) > rows)
                .toList();
    }

    /** The likeliest first. Where a comparison or an old value explains the rows as well as a constant or a delay does, it is the likelier slip. */
    List<Candidate> singles() {
        found.clear();
        Predicate<Mutant> likely = mutant -> mutant.family().compareTo(MutantFamily.OPERANDS) <= 0;
        Predicate<Term> named = term -> term.op() == Op.CONSTANT && !term.name().isEmpty();
        mutants.stream().filter(likely).forEach(mutant -> attempt(stated.with(mutant)));
        constants.stream().filter(named).forEach(constant -> vary(stated, constant, NEAR));
        latencies.forEach(latency -> attempt(stated.with(latency)));
        mutants.stream()
                .filter(likely.negate())
                .filter(mutant -> mutant.family().compareTo(MutantFamily.WIDTHS) < 0)
                .forEach(mutant -> attempt(stated.with(mutant)));
        constants.stream().filter(named.negate()).forEach(constant -> vary(stated, constant, NEAR));
        mutants.stream()
                .filter(mutant -> mutant.family().compareTo(MutantFamily.WIDTHS) >= 0)
                .forEach(mutant -> attempt(stated.with(mutant)));
        return List.copyOf(found);
    }

    /** Each first change meets every later one, so the likelier pairs are done first if the budget runs out. */
    List<Candidate> pairs() {
        found.clear();
        phase = DiagnosisPhase.PAIRS;
        List<Mutant> ofDesign =
                mutants.stream().filter(mutant -> !mutant.family().isOfGates()).toList();
        constants.forEach(one -> constants.stream()
                .filter(other -> other.slot() != one.slot() && hasBudget())
                .forEach(other -> varyBoth(one, other)));
        latencies.stream()
                .filter(latency -> latency.longest() <= SHORT_LATENCY)
                .forEach(latency -> secondChanges(stated.with(latency), ofDesign));
        for (int i = 0; i < ofDesign.size() && hasBudget(); i++) {
            int site = ofDesign.get(i).site();
            secondChanges(
                    stated.with(ofDesign.get(i)),
                    ofDesign.subList(i + 1, ofDesign.size()).stream()
                            .filter(mutant -> mutant.site() != site)
                            .toList());
        }
        return found.stream()
                .sorted(Comparator.comparingInt(AmendmentSearch::unlikeliness))
                .toList();
    }

    private static int unlikeliness(Candidate candidate) {
        Amendment amendment = candidate.amendment();
        return amendment.mutants().stream()
                        .mapToInt(mutant -> 2 * mutant.family().ordinal())
                        .sum()
                + amendment.values().keySet().stream()
                        .mapToInt(slot -> amendment
                                        .netlist()
                                        .rule()
                                        .constants()
                                        .containsKey(
                                                amendment.netlist().term(slot).name())
                                ? 3
                                : 2 * MutantFamily.BRANCHES.ordinal())
                        .sum()
                + (amendment.mutants().size() + amendment.values().size() < 2 ? 4 : 0);
    }

    private void secondChanges(Amendment first, List<Mutant> others) {
        others.stream().takeWhile(mutant -> hasBudget()).forEach(mutant -> attempt(first.with(mutant)));
        constants.stream().takeWhile(constant -> hasBudget()).forEach(constant -> vary(first, constant, 2));
    }

    /** Searches two constants by turns. Each keeps the value with which the rule matched the most rows before a mismatch. */
    private void varyBoth(Term one, Term other) {
        Amendment both = stated;
        for (int turn = 0; turn < 4; turn++) {
            Term constant = turn % 2 == 0 ? one : other;
            int before = found.size();
            long best = vary(both, constant, NEAR / 16);
            if (found.size() > before || (turn == 0 && best == netlist.constant(one.slot()))) {
                return;
            }
            both = both.with(constant.slot(), best);
        }
    }

    private boolean hasBudget() {
        if (phase == DiagnosisPhase.PAIRS && found.size() >= MOST_CANDIDATES) {
            budget.stop(phase);
        }
        return budget.allowsMore(phase);
    }

    private ValueSearch.Probe charge(ValueSearch.Probe probe) {
        budget.spend(phase, excerpt.work() - charged);
        charged = excerpt.work();
        return probe;
    }

    private void attempt(Amendment amendment) {
        if (!hasBudget()) {
            return;
        }
        tried++;
        if (charge(excerpt.run(amendment)).fits()) {
            found.add(new Candidate(amendment, Map.of()));
        }
    }

    /** Searches the values of one constant. Returns the one with which the rule matched the most rows before a mismatch. */
    private long vary(Amendment base, Term constant, int near) {
        int slot = constant.slot();
        if (!hasBudget()) {
            return netlist.constant(slot);
        }
        tried++;
        LongFunction<ValueSearch.Probe> run = excerpt.varying(base, slot);
        ValueSearch search = new ValueSearch(
                value -> hasBudget() ? charge(run.apply(value)) : ValueSearch.Probe.REFUSED,
                netlist.constant(slot),
                constant.op() == Op.PORT
                        ? netlist.port(slot).type().intersect(ValueSearch.reach(netlist))
                        : ValueSearch.reach(netlist));
        search.find(near)
                .ifPresent(value ->
                        found.add(new Candidate(base.with(slot, value.nearest()), Map.of(slot, value.fitting()))));
        return search.best();
    }

    long tried() {
        return tried;
    }
}
