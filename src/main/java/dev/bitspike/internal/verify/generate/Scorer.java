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
    private final boolean[] visible;
    private long rows;

    public Scorer(TestPlan plan) {
        this.plan = plan;
        open = new ArrayList<>(plan.bins());
        alive = new ArrayList<>(plan.mutants());
        simulator = new FaultSimulator(plan.domain().netlist());
        visible = new boolean[plan.domain().netlist().size()];
    }

    /** Returns whether the row hit a new bin or killed a mutant. */
    public boolean add(long[] row) {
        rows++;
        boolean hit = false;
        if (!open.isEmpty()) {
            plan.observability().visible(row, visible);
            hit = open.removeIf(bin -> bin.isHit(row, visible));
        }
        return alive.removeIf(simulator.load(row)::kills) || hit;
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

    public CoverageReport strength() {
        return plan.report(rows, open, alive);
    }
}
