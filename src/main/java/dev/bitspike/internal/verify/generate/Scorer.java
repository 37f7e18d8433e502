package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.List;

/** Measures the {@link CoverageReport} of the rows that it is shown. */
public final class Scorer {
    /** More rows than this add time and little knowledge. */
    public static final int MOST_ROWS = 10_000;

    private final TestPlan plan;
    private final WorkBudget budget;
    private final List<CoverBin> open;
    private final List<Mutant> alive;
    private final FaultSimulator simulator;
    private final boolean[][] visible;
    /** The rows on which every bin and mutant was tried. */
    private long scoredRows;

    /** For rows that come one at a time. */
    Scorer(TestPlan plan, WorkBudget budget) {
        this(plan, 1, budget);
    }

    private Scorer(TestPlan plan, int capacity, WorkBudget budget) {
        this.budget = budget;
        this.plan = plan;
        open = new ArrayList<>(plan.bins());
        alive = new ArrayList<>(plan.mutants());
        simulator = new FaultSimulator(plan.domain().netlist(), capacity, budget);
        visible = new boolean[capacity][plan.domain().netlist().size()];
    }

    /** Their order makes no difference to the result, but like rows are scored faster side by side. */
    public static CoverageReport score(TestPlan plan, List<long[]> rows) {
        WorkBudget budget = plan.budget().then(WorkBudget.SearchPhase.SCORING);
        Scorer scorer = new Scorer(plan, FaultSimulator.BLOCK, budget);
        // Most mutants die in the first rows, and a long block would work each out for all of its rows.
        for (int from = 0, size = 1; from < rows.size() && budget.allowsMore(); from += size) {
            size = Math.min(rows.size() - from, Math.min(FaultSimulator.BLOCK, 1 + from / 16));
            scorer.addBlock(rows.subList(from, from + size));
        }
        return plan.report(scorer.scoredRows, scorer.open, scorer.alive, budget.stopped());
    }

    /** Returns whether the row hit a new bin or killed a mutant, or may have: the budget can end before all are tried. */
    boolean add(long[] row) {
        return !budget.allowsMore() || addBlock(List.of(row));
    }

    private boolean addBlock(List<long[]> block) {
        simulator.load(block);
        for (int row = 0; row < block.size(); row++) {
            plan.observability().visible(block.get(row), visible[row]);
        }
        budget.spend((long) block.size() * (open.size() + visible[0].length));
        boolean hit = open.removeIf(bin -> isHit(bin, block));
        boolean killed = alive.removeIf(mutant -> budget.allowsMore() && simulator.kills(mutant));
        scoredRows += budget.hasStopped() ? 0 : block.size();
        return hit || killed || budget.hasStopped();
    }

    private boolean isHit(CoverBin bin, List<long[]> block) {
        for (int row = 0; row < block.size(); row++) {
            if (bin.isHit(block.get(row), visible[row])) {
                return true;
            }
        }
        return false;
    }

    boolean isComplete() {
        return open.isEmpty() && alive.isEmpty();
    }

    /** This list and the next shrink as rows are added. */
    List<CoverBin> openBins() {
        return open;
    }

    List<Mutant> survivors() {
        return alive;
    }
}
