package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.coverage.CoverPoint;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures the {@link CoverageReport} of the rows that it is shown. */
public final class Scorer {
    /** More rows than this add time and little knowledge. */
    public static final int MOST_ROWS = 10_000;

    private final List<CoverPoint> plan;
    private final List<BitSet> hit;
    private final FaultList catalogue;
    private final List<Mutant> alive;
    /** The points that still have a bin to hit. */
    private final List<Integer> open;

    private long rows;

    Scorer(List<CoverPoint> plan, FaultList catalogue) {
        this.plan = plan;
        this.catalogue = catalogue;
        hit = plan.stream().map(point -> new BitSet()).toList();
        alive = new ArrayList<>(catalogue.mutants());
        open = IntStream.range(0, plan.size())
                .filter(point -> !plan.get(point).bins().isEmpty())
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Returns whether the row hit a new bin or killed a mutant. */
    public boolean add(Transaction row) {
        rows++;
        boolean isNew = alive.removeIf(mutant -> mutant.isKilledBy(row));
        for (int i = open.size() - 1; i >= 0; i--) {
            CoverPoint point = plan.get(open.get(i));
            BitSet bins = hit.get(open.get(i));
            int bin = point.binOf().applyAsInt(row);
            if (bin >= 0 && !bins.get(bin)) {
                bins.set(bin);
                isNew = true;
                if (bins.cardinality() == point.bins().size()) {
                    open.remove(i);
                }
            }
        }
        return isNew;
    }

    boolean isComplete() {
        return open.isEmpty() && alive.isEmpty();
    }

    public CoverageReport strength() {
        Groups coverage = new Groups();
        for (int i = 0; i < plan.size(); i++) {
            CoverPoint point = plan.get(i);
            for (int bin = 0; bin < point.bins().size(); bin++) {
                coverage.add(point.group(), point.bins().get(bin), hit.get(i).get(bin));
            }
        }
        Set<Mutant> survivors = new HashSet<>(alive);
        Groups mutation = new Groups();
        catalogue
                .mutants()
                .forEach(mutant -> mutation.add(mutant.family(), mutant.name(), !survivors.contains(mutant)));
        return new CoverageReport(
                rows,
                coverage.scores(),
                mutation.scores(),
                catalogue.equivalent().size());
    }

    /** Gathers named goals into a score for each group, in the order of their first mention. */
    private static final class Groups {
        private final Map<String, Integer> totals = new LinkedHashMap<>();
        private final Map<String, List<String>> missed = new HashMap<>();

        void add(String group, String name, boolean reached) {
            totals.merge(group, 1, Integer::sum);
            if (!reached) {
                missed.computeIfAbsent(group, key -> new ArrayList<>()).add(name);
            }
        }

        List<CoverageReport.GroupScore> scores() {
            return totals.entrySet().stream()
                    .map(group -> new CoverageReport.GroupScore(
                            group.getKey(),
                            group.getValue(),
                            List.copyOf(missed.getOrDefault(group.getKey(), List.of()))))
                    .toList();
        }
    }
}
