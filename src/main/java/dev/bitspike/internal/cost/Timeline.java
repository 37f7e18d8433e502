package dev.bitspike.internal.cost;

import dev.bitspike.internal.rtlcore.Phase;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A run's costs over time for a chart: at most a thousand points, each standing for the same number of steps. Samples follow one another. */
public final class Timeline {
    private static final int MOST_POINTS = 1000;

    private final long width;
    private final double[][] phases;
    private final double[] worst;
    private final double[] energy;
    private final long[] steps;
    private int point;

    Timeline(long totalSteps) {
        width = Math.max(1, (totalSteps + MOST_POINTS - 1) / MOST_POINTS);
        int points = (int) ((totalSteps + width - 1) / width);
        phases = new double[points][Phase.ALL.size()];
        worst = new double[points];
        energy = new double[points];
        steps = new long[points];
    }

    void add(StepCost cost) {
        point += steps[point] == width ? 1 : 0;
        double[] sums = phases[point];
        for (int phase = 0; phase < sums.length; phase++) {
            sums[phase] += cost.phases[phase];
        }
        if (cost.duration > worst[point]) {
            worst[point] = cost.duration;
        }
        energy[point] += cost.energy;
        steps[point]++;
    }

    double total(Phase phase) {
        double total = 0;
        for (double[] sums : phases) {
            total += sums[phase.ordinal()];
        }
        return total;
    }

    public long stepsPerPoint() {
        return width;
    }

    public double[] firstSteps() {
        return series(at -> (double) (at * width));
    }

    public double[] mean(Phase phase) {
        return series(at -> phases[at][phase.ordinal()] / (double) steps[at]);
    }

    public double[] worst() {
        return worst.clone();
    }

    public double[] meanEnergy() {
        return series(at -> energy[at] / (double) steps[at]);
    }

    private double[] series(IntToDoubleFunction value) {
        return IntStream.range(0, steps.length).mapToDouble(value).toArray();
    }
}
