package dev.bitspike.internal.model.synapse;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The stored weights of a delay group, by slot. The arrays are shared and never written. */
public sealed interface Weights {
    double get(int slot);

    /** The codes of a register-level connection; its {@link WeightFormat} scales them. */
    record Mantissas(short[] codes) implements Weights {
        @Override
        public double get(int slot) {
            return codes[slot];
        }
    }

    /** Real weights, in the unit of the port that they end on. */
    record Values(double[] values) implements Weights {
        public static Values of(int slots, IntToDoubleFunction value) {
            double[] values = new double[slots];
            Arrays.setAll(values, value);
            return new Values(values);
        }

        @Override
        public double get(int slot) {
            return values[slot];
        }
    }
}
