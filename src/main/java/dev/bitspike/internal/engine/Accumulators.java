package dev.bitspike.internal.engine;

import java.util.Arrays;

/** One accumulator for each neuron: ints where the sum is known to fit them, and otherwise doubles, which are exact to 2^53. */
public record Accumulators(int[] ints, double[] reals) {
    public static Accumulators ofInts(int size) {
        return new Accumulators(new int[SpikeMask.padded(size)], new double[0]);
    }

    public static Accumulators ofReals(int size) {
        return new Accumulators(new int[0], new double[SpikeMask.padded(size)]);
    }

    public boolean isInts() {
        return ints.length > 0;
    }

    public double get(int neuron) {
        return isInts() ? ints[neuron] : reals[neuron];
    }

    public void add(int neuron, double amount) {
        if (isInts()) {
            ints[neuron] += (int) amount;
        } else {
            reals[neuron] += amount;
        }
    }

    public void clear(int from, int to) {
        if (isInts()) {
            Arrays.fill(ints, from, to, 0);
        } else {
            Arrays.fill(reals, from, to, 0);
        }
    }
}
