package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.sim.Run;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which of a run's updates to export.
 *
 * @param populations their indices, in the model's order
 * @param lastStep included; both steps apply to every sample
 * @param maxRows the most rows of a set
 * @param watched the neurons of the waveform; if empty, a few from each population
 */
public record Selection(
        List<Integer> populations, int firstStep, int lastStep, long maxRows, List<WatchedNeuron> watched) {
    /** Few enough that Icarus runs them in seconds. */
    public static final long DEFAULT_ROWS = 10_000;

    public static final long EVERY_ROW = SetWriter.MOST_ROWS;

    public record WatchedNeuron(int population, int index) {}

    /** Every step of these populations, sampled if that is many. */
    public static Selection of(Run run, int... populations) {
        return new Selection(Arrays.stream(populations).boxed().toList(), 0, run.steps() - 1, DEFAULT_ROWS, List.of());
    }

    public static Selection of(Run run) {
        return of(run, IntStream.range(0, run.network().populations().size()).toArray());
    }

    int steps() {
        return lastStep - firstStep + 1;
    }

    boolean includes(int step) {
        return step >= firstStep && step <= lastStep;
    }
}
