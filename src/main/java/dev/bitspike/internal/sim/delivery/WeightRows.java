package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;

/** A matrix on the scalar kernel, as one array a row. A row and its sums then share their indices, which is what lets the compiler add them as vectors. */
final class WeightRows implements SpikeFanout {
    private final Accumulators sums;
    private final int[] bounds;
    private final int[][] ints;
    private final double[][] reals;

    WeightRows(Wiring.Dense dense, Weights weights, WeightScaling scaling, Accumulators sums, int[] bounds) {
        this.sums = sums;
        this.bounds = bounds;
        int count = dense.sources();
        int length = dense.targets();
        boolean asInts = sums.isInts();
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

    @Override
    public void deliver(Events events, int part) {
        for (int event = 0; event < events.count(); event++) {
            int row = events.index(event);
            if (sums.isInts()) {
                add(ints[row], (int) events.value(event), sums.ints(), bounds[part], bounds[part + 1]);
            } else {
                add(reals[row], events.value(event), sums.reals(), bounds[part], bounds[part + 1]);
            }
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
