package dev.bitspike.internal.engine;

import java.util.Arrays;

/** One accumulator for each neuron: ints where the sum is known to fit them, and otherwise doubles, which are exact to 2^53. */
public record Accumulators(int[] ints, double[] reals) {
    /** The arrays are padded to a multiple of this, which holds whole panels of a dense connection. */
    public static final int PADDING = 64;

    public static Accumulators ofInts(int size) {
        return new Accumulators(new int[(size + PADDING - 1) & -PADDING], new double[0]);
    }

    public static Accumulators ofReals(int size) {
        return new Accumulators(new int[0], new double[(size + PADDING - 1) & -PADDING]);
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

    /** Adds a range of accumulators of the same kind. */
    public void add(Accumulators other, int from, int to) {
        if (isInts()) {
            for (int i = from; i < to; i++) {
                ints[i] += other.ints[i];
            }
        } else {
            for (int i = from; i < to; i++) {
                reals[i] += other.reals[i];
            }
        }
    }

    /** Adds {@code count} weights of the same kind from {@code row} on, times a value, to the accumulators from {@code first} on. */
    public void addTimes(int first, Accumulators weights, int row, int count, double value) {
        if (isInts()) {
            for (int i = 0; i < count; i++) {
                ints[first + i] += weights.ints[row + i] * (int) value;
            }
        } else {
            for (int i = 0; i < count; i++) {
                reals[first + i] += weights.reals[row + i] * value;
            }
        }
    }

    public Accumulators another(int size) {
        return isInts() ? ofInts(size) : ofReals(size);
    }

    public void clear(int from, int to) {
        if (isInts()) {
            Arrays.fill(ints, from, to, 0);
        } else {
            Arrays.fill(reals, from, to, 0);
        }
    }
}
