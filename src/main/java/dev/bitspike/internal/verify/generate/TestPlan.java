package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What vectors for a rule should reach and catch.
 *
 * @param equivalent how many mutants are shown to change no output, and are left out
 * @param witnesses for a rule so small that every step was tried, steps that together reach everything
 */
public record TestPlan(
        Observability observability,
        List<CoverBin> bins,
        List<Mutant> mutants,
        int equivalent,
        List<long[]> witnesses) {
    /** The most steps times terms that are tried one by one. */
    private static final double EXHAUSTIVE = 2e7;

    /** A prime above every count of steps, so that its multiples visit them all in a scrambled order. */
    private static final long STRIDE = 1_000_000_007;

    public static TestPlan of(Domain domain) {
        TestPlan plan = byAnalysis(domain);
        return domain.size() * domain.netlist().size() <= EXHAUSTIVE ? plan.exhausted() : plan;
    }

    public static TestPlan byAnalysis(Domain domain) {
        Observability observability = new Observability(domain);
        FaultList faults = new FaultList(observability);
        return new TestPlan(
                observability,
                CoverPlan.of(observability),
                faults.mutants(),
                faults.equivalent().size(),
                List.of());
    }

    public Domain domain() {
        return observability.domain();
    }

    /** What no step at all reaches is impossible. */
    private TestPlan exhausted() {
        Domain domain = domain();
        Netlist netlist = domain.netlist();
        Scorer scorer = new Scorer(this);
        List<long[]> found = new ArrayList<>();
        long[] sizes = IntStream.range(0, netlist.ports())
                .mapToLong(port -> (long) domain.values(port).size())
                .toArray();
        long steps = (long) domain.size();
        long[] values = netlist.start();
        for (long index = 0; index < steps && !scorer.isComplete(); index++) {
            long rest = index * STRIDE % steps;
            for (int port = 0; port < sizes.length; port++) {
                values[port] = domain.values(port).get(rest % sizes[port]);
                rest /= sizes[port];
            }
            if (domain.allows(netlist.evaluate(values)) && scorer.add(values)) {
                found.add(values.clone());
            }
        }
        return without(scorer.openBins(), scorer.survivors(), found);
    }

    /** The plan less what is shown to be impossible. */
    public TestPlan without(List<CoverBin> impossible, List<Mutant> harmless, List<long[]> steps) {
        Set<Object> gone = Collections.newSetFromMap(new IdentityHashMap<>());
        gone.addAll(impossible);
        gone.addAll(harmless);
        return new TestPlan(
                observability,
                bins.stream().filter(bin -> !gone.contains(bin)).toList(),
                mutants.stream().filter(mutant -> !gone.contains(mutant)).toList(),
                equivalent + harmless.size(),
                steps);
    }

    /** The strength of some rows, from what they left open. */
    public CoverageReport report(long rows, List<CoverBin> missed, List<Mutant> survivors) {
        return new CoverageReport(
                rows,
                scores(bins, missed, CoverBin::group, CoverBin::name),
                scores(mutants, survivors, mutant -> mutant.family().title(), Mutant::name),
                equivalent);
    }

    private static <T> List<CoverageReport.GroupScore> scores(
            List<T> goals, List<T> missed, Function<T, String> group, Function<T, String> name) {
        return goals.stream()
                .collect(Collectors.groupingBy(group, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(total -> new CoverageReport.GroupScore(
                        total.getKey(),
                        total.getValue().intValue(),
                        missed.stream()
                                .filter(goal -> group.apply(goal).equals(total.getKey()))
                                .map(name)
                                .toList()))
                .toList();
    }
}
