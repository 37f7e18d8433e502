package dev.bitspike.internal.model;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** A real number for each neuron, stored once when all are equal. */
public final class RealParameter {
    public static final RealParameter ZERO = of(0);
    public static final RealParameter ONE = of(1);

    private final double[] values;

    private RealParameter(double[] values) {
        this.values = values;
    }

    public static RealParameter of(double value) {
        return new RealParameter(new double[] {value});
    }

    public static RealParameter of(int size, IntToDoubleFunction function) {
        double[] values = new double[size];
        boolean shared = true;
        for (int i = 0; i < size; i++) {
            values[i] = function.applyAsDouble(i);
            shared &= values[i] == values[0];
        }
        return shared ? of(values[0]) : new RealParameter(values);
    }

    public double get(int neuron) {
        return values[isShared() ? 0 : neuron];
    }

    public boolean isShared() {
        return values.length == 1;
    }

    public boolean isAll(double value) {
        return isShared() && values[0] == value;
    }

    public double min() {
        return Arrays.stream(values).min().orElseThrow();
    }

    public double max() {
        return Arrays.stream(values).max().orElseThrow();
    }

    public double magnitude() {
        return Math.max(-min(), max());
    }

    public RealParameter map(DoubleUnaryOperator function) {
        return of(values.length, i -> function.applyAsDouble(values[i]));
    }

    public RealParameter zip(RealParameter other, DoubleBinaryOperator function) {
        return of(Math.max(values.length, other.values.length), i -> function.applyAsDouble(get(i), other.get(i)));
    }

    public RealParameter times(RealParameter other) {
        return zip(other, (a, b) -> a * b);
    }

    public RealParameter plus(RealParameter other) {
        return zip(other, Double::sum);
    }
}
