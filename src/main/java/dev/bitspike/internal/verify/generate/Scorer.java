package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.List;

/** Measures the {@link CoverageReport} of the rows that it is shown. */
public final class Scorer {
    /** More rows than this add time and little knowledge. */
    public static final int MOST_ROWS = 10_000;

    private final TestPlan plan;
    private final List<CoverBin> open;
    private final List<Mutant> alive;
    private final FaultSimulator simulator;
    private final boolean[][] visible;

    /** For rows that come one at a time. */
    Scorer(TestPlan plan) {
        this(plan, 1);
    }

    private Scorer(TestPlan plan, int capacity) {
        this.plan = plan;
        open = new ArrayList<>(plan.bins());
        alive = new ArrayList<>(plan.mutants());
        simulator = new FaultSimulator(plan.domain().netlist(), capacity);
        visible = new boolean[capacity][plan.domain().netlist().size()];
    }

    /** Their order makes no difference to the result, but like rows are scored faster side by side. */
    public static CoverageReport score(TestPlan plan, List<long[]> rows) {
        Scorer scorer = new Scorer(plan, FaultSimulator.BLOCK);
        // Most mutants die in the first rows, and a long block would work each out for all of its rows.
        for (int from = 0, size = 1; from < rows.size(); from += size) {
            size = Math.min(rows.size() - from, Math.min(FaultSimulator.BLOCK, 1 + from / 16));
            scorer.addBlock(rows.subList(from, from + size));
        }
        return plan.report(rows.size(), scorer.open, scorer.alive);
    }

    /** Returns whether the row hit a new bin or killed a mutant. */
    boolean add(long[] row) {
        return addBlock(List.of(row));
    }

    private boolean addBlock(List<long[]> block) {
        simulator.load(block);
        for (int row = 0; row < block.size(); row++) {
            plan.observability().visible(block.get(row), visible[row]);
        }
        boolean hit = open.removeIf(bin -> isHit(bin, block));
        return alive.removeIf(simulator::kills) || hit;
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
