package dev.bitspike.internal.compare;

import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import java.util.Comparator;

/** The first steps of each of the first samples of a run. */
public record RunPrefix(int samples, int steps) {
    private static final int STRETCH = 10;
    private static final long BUDGET = 2_000_000;
    private static final int LEAST_STEPS = 32;
    /** A step of a smaller network costs about as much as one of this size. */
    private static final int LEAST_NEURONS = 32;

    public static RunPrefix whole(Run run) {
        return new RunPrefix(run.samples(), run.steps());
    }

    /** As much as {@link #BUDGET} neuron updates pay for: whole samples if one fits. It depends on the run's size alone. */
    public static RunPrefix budgeted(Run run) {
        return first(
                run,
                Math.max(
                        LEAST_STEPS,
                        BUDGET / Math.max(LEAST_NEURONS, run.network().neurons())));
    }

    /** At most so many steps in all: whole samples if one fits. */
    public static RunPrefix first(Run run, long steps) {
        return steps < run.steps()
                ? new RunPrefix(1, (int) steps)
                : new RunPrefix((int) Math.min(run.samples(), steps / run.steps()), run.steps());
    }

    /** The budget's worth, stretched if need be to take in the first overflow, when ten budgets reach that far. */
    public static RunPrefix of(Comparison comparison) {
        Run run = comparison.model().integer();
        RunPrefix budgeted = budgeted(run);
        return comparison.fixed().populations().stream()
                .flatMap(each -> each.overflows().first().stream())
                .map(first -> first.sample() > 0 || budgeted.steps == run.steps()
                        ? new RunPrefix(Math.max(budgeted.samples, first.sample() + 1), run.steps())
                        : new RunPrefix(1, (int) Math.min(
                                run.steps(), Math.max(budgeted.steps, first.step() + 1L + budgeted.steps / 2))))
                .filter(wider -> wider.totalSteps() <= STRETCH * budgeted.totalSteps())
                .min(Comparator.comparingLong(RunPrefix::totalSteps))
                .orElse(budgeted);
    }

    /** Whether the whole run is short enough to be run once more, to confirm what a part of it showed. */
    public static boolean isRepeatable(Run run) {
        return whole(run).totalSteps() <= STRETCH * budgeted(run).totalSteps();
    }

    /** One thread, and the scalar kernel where a new form of the vector kernel would take longer to compile than this much takes to run. */
    public Execution execution(Run run) {
        return new Execution(
                totalSteps() * run.network().neurons() > 2 * BUDGET
                        ? run.execution().kernel()
                        : Kernel.scalar("a short run"),
                1);
    }

    public long totalSteps() {
        return (long) samples * steps;
    }

    public String describe(Run run) {
        if (equals(whole(run))) {
            return "the whole run";
        }
        return steps == run.steps()
                ? "the first " + Decimals.grouped(samples) + " of " + Decimals.counted(run.samples(), "sample")
                : "the first " + Decimals.grouped(steps) + " of " + Decimals.counted(run.steps(), "step")
                        + (run.hasSamples() ? " of sample 0" : "");
    }
}
