package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;

/** Scaled weights as one array a row. A row and its sums then share their indices, which is what lets the compiler add them as vectors. */
final class WeightRows {
    private final int[][] ints;
    private final double[][] reals;

    WeightRows(int count, int length, Weights weights, WeightScaling scaling, boolean asInts) {
        Limits.requireHeap(
                "a dense connection of " + Decimals.counted((long) count * length, "weight"),
                (double) count * length * (asInts ? 6 : 16));
        ints = new int[asInts ? count : 0][length];
        reals = new double[asInts ? 0 : count][length];
        for (int row = 0; row < count; row++) {
            for (int i = 0; i < length; i++) {
                double weight = scaling.apply(weights, row * length + i);
                if (asInts) {
                    ints[row][i] = (int) weight;
                } else {
                    reals[row][i] = weight;
                }
            }
        }
    }

    void add(int row, double value, Accumulators sums, int from, int to) {
        if (ints.length > 0) {
            add(ints[row], (int) value, sums.ints(), from, to);
        } else {
            add(reals[row], value, sums.reals(), from, to);
        }
    }

    private static void add(int[] row, int value, int[] sums, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += row[i] * value;
        }
    }

    private static void add(double[] row, double value, double[] sums, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += row[i] * value;
        }
    }
}
