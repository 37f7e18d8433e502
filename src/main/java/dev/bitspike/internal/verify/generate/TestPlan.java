package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.ScoreGroups;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.mutation.EquivalenceProof;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutantFamily;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What vectors for a rule should reach and catch. It may be shared between threads. */
public final class TestPlan {
    /** The most steps times terms that are tried one by one. */
    private static final double EXHAUSTIVE = 1e7;

    /** A prime above every count of steps, so that its multiples visit them all in a scrambled order. */
    private static final long STRIDE = 1_000_000_007;

    private final Observability observability;
    private final List<CoverBin> bins;
    private final List<Mutant> mutants;
    private final List<Mutant> equivalent;

    /** Steps that reach most of the plan, and all that can be reached if the rule is so small that every step was tried. */
    private final List<long[]> witnesses = new ArrayList<>();

    /** It is spent only while the plan is made. Each later search goes on from a copy. */
    private final WorkBudget budget;
    /** The phases that stopped while the directed set was made, which every later report must tell. */
    private final Set<WorkBudget.SearchPhase> stops = ConcurrentHashMap.newKeySet();

    private TestPlan(Domain domain, WorkBudget budget) {
        this.budget = budget;
        observability = new Observability(domain);
        FaultList faults = new FaultList(observability);
        bins = new ArrayList<>(CoverPlan.of(observability));
        mutants = new ArrayList<>(faults.mutants());
        equivalent = new ArrayList<>(faults.equivalent());
    }

    /** What is shown to be impossible is left out. A quick search comes first, so that proofs are tried only on what it leaves. */
    public static TestPlan of(Domain domain) {
        return of(domain, WorkBudget.of(domain.netlist()));
    }

    public static TestPlan of(Domain domain, WorkBudget budget) {
        TestPlan plan = new TestPlan(domain, budget);
        Scorer left = DirectedSet.survey(plan, plan.witnesses);
        budget.begin(WorkBudget.SearchPhase.PROOFS);
        if (domain.size(domain.netlist().ports()) * domain.netlist().size() <= EXHAUSTIVE) {
            plan.tryEveryStep(left);
            if (!budget.hasStopped()) {
                plan.remove(left.openBins(), left.survivors());
            }
        } else {
            EquivalenceProof proof = new EquivalenceProof(plan.observability, budget);
            plan.remove(
                    left.openBins().stream().filter(proof::isImpossible).toList(),
                    left.survivors().stream().filter(proof::isEquivalent).toList());
        }
        return plan;
    }

    private void tryEveryStep(Scorer scorer) {
        Domain domain = domain();
        Netlist netlist = domain.netlist();
        long steps = (long) domain.size(netlist.ports());
        long[] values = netlist.start();
        for (long index = 0; index < steps && !scorer.isComplete() && budget.allowsMore(); index++) {
            if (domain.allows(netlist.evaluate(domain.combination(index * STRIDE % steps, values)))
                    && scorer.add(values)) {
                witnesses.add(values.clone());
            }
        }
    }

    private void remove(List<CoverBin> impossible, List<Mutant> harmless) {
        Set<String> names = Stream.concat(
                        impossible.stream().map(CoverBin::name),
                        harmless.stream().map(Mutant::name))
                .collect(Collectors.toSet());
        bins.removeIf(bin -> names.contains(bin.name()));
        mutants.removeIf(mutant -> names.contains(mutant.name()));
        equivalent.addAll(harmless);
    }

    public WorkBudget budget() {
        return budget;
    }

    void noteStops(Set<WorkBudget.SearchPhase> phases) {
        stops.addAll(phases);
    }

    public Observability observability() {
        return observability;
    }

    public Domain domain() {
        return observability.domain();
    }

    public List<CoverBin> bins() {
        return Collections.unmodifiableList(bins);
    }

    public List<Mutant> mutants() {
        return Collections.unmodifiableList(mutants);
    }

    public List<long[]> witnesses() {
        return Collections.unmodifiableList(witnesses);
    }

    /** The coverage of some rows, given the bins and the mutants that they left open. */
    public CoverageReport report(
            long rows, List<CoverBin> missed, List<Mutant> survivors, Set<WorkBudget.SearchPhase> stopped) {
        return new CoverageReport(
                rows,
                scores(Arrays.stream(ScoreGroups.BinGroup.values()), bins, missed, CoverBin::group, CoverBin::name),
                scores(
                        Stream.concat(
                                Arrays.stream(ScoreGroups.NeuronPart.values()), Arrays.stream(MutantFamily.values())),
                        mutants,
                        survivors,
                        this::group,
                        Mutant::name),
                equivalent.size(),
                Stream.concat(stops.stream(), stopped.stream()).toList());
    }

    private Enum<?> group(Mutant mutant) {
        Netlist netlist = domain().netlist();
        Optional<ScoreGroups.NeuronPart> part = mutant.family().isListedByPart()
                ? ScoreGroups.NeuronPart.of(netlist, netlist.term(mutant.site()))
                : Optional.empty();
        return part.isPresent() ? part.get() : mutant.family();
    }

    private static <T> List<CoverageReport.GroupScore> scores(
            Stream<? extends Enum<?>> groups,
            List<T> goals,
            List<T> missed,
            Function<T, Enum<?>> group,
            Function<T, String> name) {
        Map<Enum<?>, Long> totals = goals.stream().collect(Collectors.groupingBy(group, Collectors.counting()));
        Map<Enum<?>, List<String>> names =
                missed.stream().collect(Collectors.groupingBy(group, Collectors.mapping(name, Collectors.toList())));
        return groups.map(each -> new CoverageReport.GroupScore(
                        ScoreGroups.title(each),
                        totals.getOrDefault(each, 0L).intValue(),
                        names.getOrDefault(each, List.of())))
                .toList();
    }
}
