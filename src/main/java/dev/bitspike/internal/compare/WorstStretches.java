package dev.bitspike.internal.compare;

import java.util.function.IntToDoubleFunction;

/** For each neuron, the stretch of steps in which its squared error summed highest, so that a chart can show it there. */
final class WorstStretches {
    static final int STEPS = 1024;

    private final double[] sumBefore;
    private final double[] highest;
    private final int[] samples;
    private final int[] firstSteps;

    WorstStretches(int size) {
        sumBefore = new double[size];
        highest = new double[size];
        samples = new int[size];
        firstSteps = new int[size];
    }

    /** Ends the stretch that holds a step. {@code squares} gives each neuron's sum since the sample began. */
    void close(int sample, int step, IntToDoubleFunction squares) {
        for (int i = 0; i < highest.length; i++) {
            offer(i, squares.applyAsDouble(i) - sumBefore[i], sample, step - step % STEPS);
            sumBefore[i] = squares.applyAsDouble(i);
        }
    }

    void absorb(WorstStretches other) {
        for (int i = 0; i < highest.length; i++) {
            offer(i, other.highest[i], other.samples[i], other.firstSteps[i]);
        }
    }

    private void offer(int neuron, double sum, int sample, int firstStep) {
        if (sum > highest[neuron]) {
            highest[neuron] = sum;
            samples[neuron] = sample;
            firstSteps[neuron] = firstStep;
        }
    }

    Comparison.RunPlace of(int neuron) {
        return new Comparison.RunPlace(samples[neuron], firstSteps[neuron]);
    }
}
