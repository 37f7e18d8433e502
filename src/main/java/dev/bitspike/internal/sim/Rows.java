package dev.bitspike.internal.sim;

import dev.bitspike.internal.kernel.Sums;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Limits;
import dev.bitspike.internal.model.Weights;

/** Scaled weights as one array a row. A row and its sums then share their indices, which is what lets the compiler add them as vectors. */
final class Rows {
    private final int[][] ints;
    private final double[][] reals;

    Rows(int count, int length, Weights weights, Scaling scaling, boolean asInts) {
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

    void add(int row, double value, Sums sums, int from, int to) {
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
