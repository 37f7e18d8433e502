package dev.bitspike.internal.model;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** A real number for each neuron, stored once when all are equal. */
public final class Reals {
    public static final Reals ZERO = of(0);
    public static final Reals ONE = of(1);

    private final double[] values;

    private Reals(double[] values) {
        this.values = values;
    }

    public static Reals of(double value) {
        return new Reals(new double[] {value});
    }

    public static Reals of(int size, IntToDoubleFunction function) {
        double[] values = new double[size];
        boolean shared = true;
        for (int i = 0; i < size; i++) {
            values[i] = function.applyAsDouble(i);
            shared &= values[i] == values[0];
        }
        return shared ? of(values[0]) : new Reals(values);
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

    public Reals map(DoubleUnaryOperator function) {
        return of(values.length, i -> function.applyAsDouble(values[i]));
    }

    public Reals zip(Reals other, DoubleBinaryOperator function) {
        return of(Math.max(values.length, other.values.length), i -> function.applyAsDouble(get(i), other.get(i)));
    }

    public Reals times(Reals other) {
        return zip(other, (a, b) -> a * b);
    }

    public Reals plus(Reals other) {
        return zip(other, Double::sum);
    }
}
