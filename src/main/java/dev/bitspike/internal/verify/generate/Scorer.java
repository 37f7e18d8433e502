package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.List;

/** Measures the {@link CoverageReport} of the rows that it is shown. */
public final class Scorer {
    /** More rows than this add time and little knowledge. */
    public static final int MOST_ROWS = 10_000;

    private final TestPlan plan;
    private final OpenGoals<CoverBin> open;
    private final OpenGoals<Mutant> alive;
    private final long[] previous;
    private final boolean[] changed;
    private final FaultSimulator simulator;
    private final boolean[] visible;
    private long rows;

    public Scorer(TestPlan plan) {
        this.plan = plan;
        open = new OpenGoals<>(plan.bins(), bin -> bin.constraints().stream().flatMapToInt(Constraint::slots));
        alive = new OpenGoals<>(plan.mutants(), Mutant::slots);
        simulator = new FaultSimulator(plan.domain().netlist());
        visible = new boolean[plan.domain().netlist().size()];
        previous = new long[visible.length];
        changed = new boolean[visible.length];
    }

    /** Returns whether the row hit a new bin or killed a mutant. */
    public boolean add(long[] row) {
        rows++;
        for (int slot = 0; slot < changed.length; slot++) {
            changed[slot] = row[slot] != previous[slot];
            previous[slot] = row[slot];
        }
        plan.observability().visible(row, visible);
        boolean hit =
                open.removeMet(changed, bin -> Constraint.allHold(bin.constraints(), row), bin -> visible[bin.shown()]);
        return alive.removeMet(
                        changed,
                        mutant -> mutant.formula().value(row) != row[mutant.site()],
                        simulator.load(row)::kills)
                || hit;
    }

    boolean isComplete() {
        return open.list().isEmpty() && alive.list().isEmpty();
    }

    /** This list and the next shrink as rows are added. */
    List<CoverBin> openBins() {
        return open.list();
    }

    List<Mutant> survivors() {
        return alive.list();
    }

    public CoverageReport strength() {
        return plan.report(rows, open.list(), alive.list());
    }
}
