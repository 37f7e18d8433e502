package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.RealParameter;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/** Builds a program on lanes of doubles. Its arrays must be {@linkplain SpikeMask#padded padded}. */
public sealed class DoubleBuilder extends LaneBuilder permits WholeBuilder {
    /** A sum with this is rounded to a whole number, if the other term is below 2^51. */
    public static final double ROUNDER = 0x1.8p52;

    public DoubleBuilder(int size) {
        super(size);
    }

    public Lane load(double[] array) {
        return write(LaneOp.LOAD, indexIn(reals, array));
    }

    /** Takes effect after every load. */
    public void store(double[] array, Lane value) {
        stores.add(() -> write(LaneOp.STORE, indexIn(reals, array), value));
    }

    public Lane constant(double value) {
        return constantBits(Double.doubleToRawLongBits(value));
    }

    @Override
    public Lane whole(long value) {
        return constant((double) value);
    }

    public Lane parameter(RealParameter values) {
        if (values.isShared()) {
            return constant(values.get(0));
        }
        double[] column = new double[SpikeMask.padded(size)];
        Arrays.setAll(column, i -> values.get(Math.min(i, size - 1)));
        return load(column);
    }

    @Override
    public Lane add(Lane a, Lane b) {
        return is(b, 0) ? a : is(a, 0) ? b : fold(LaneOp.ADD, a, b, Double::sum);
    }

    @Override
    public Lane subtract(Lane a, Lane b) {
        return is(b, 0) ? a : fold(LaneOp.SUB, a, b, (x, y) -> x - y);
    }

    @Override
    public Lane multiply(Lane a, Lane b) {
        return is(b, 1) ? a : is(a, 1) ? b : fold(LaneOp.MUL, a, b, (x, y) -> x * y);
    }

    public Lane min(Lane a, Lane b) {
        return is(b, Double.POSITIVE_INFINITY) ? a : fold(LaneOp.MIN, a, b, Math::min);
    }

    public Lane max(Lane a, Lane b) {
        return is(b, Double.NEGATIVE_INFINITY) ? a : fold(LaneOp.MAX, a, b, Math::max);
    }

    @Override
    boolean isZero(Lane lane) {
        return is(lane, 0);
    }

    private boolean is(Lane lane, double value) {
        return known(lane).isPresent() && valueOf(lane) == value;
    }

    private double valueOf(Lane constant) {
        return Double.longBitsToDouble(known(constant).orElseThrow());
    }

    private Lane fold(LaneOp op, Lane a, Lane b, DoubleBinaryOperator scalar) {
        return known(a).isPresent() && known(b).isPresent()
                ? constant(scalar.applyAsDouble(valueOf(a), valueOf(b)))
                : of(op, a, b);
    }
}
