package dev.bitspike.internal.compare;

import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import java.util.Comparator;

/** The part of a run that an explanation covers: the first steps of each of the first samples. */
public record RunPrefix(int samples, int steps) {
    private static final int STRETCH = 10;
    private static final long BUDGET = 2_000_000;
    private static final int LEAST_STEPS = 32;
    /** A step of a smaller network costs about as much as one of this size. */
    private static final int LEAST_NEURONS = 32;

    public static RunPrefix whole(Run run) {
        return new RunPrefix(run.samples(), run.steps());
    }

    /** The longest prefix within {@link #BUDGET} neuron updates, in whole samples if one fits. It depends only on the size of the run. */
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

    /** The usual prefix, made longer so that it holds the first overflow, unless that would take more than {@link #STRETCH} times as many steps. */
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
