package dev.bitspike.internal.model;

import dev.bitspike.internal.support.Range;
import java.util.function.IntToLongFunction;

/** An integer for each neuron, stored once when all are equal. The values span at most 32 bits. */
public final class IntParameter {
    public static final IntParameter ZERO = of(0);

    private final Range range;
    private final int[] aboveMin;

    private IntParameter(Range range, int[] aboveMin) {
        this.range = range;
        this.aboveMin = aboveMin;
    }

    public static IntParameter of(long value) {
        return new IntParameter(new Range(value, value), new int[1]);
    }

    public static IntParameter of(int size, IntToLongFunction values) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        int[] stored = new int[size];
        for (int i = 0; i < size; i++) {
            long value = values.applyAsLong(i);
            stored[i] = (int) value;
            min = Math.min(min, value);
            max = Math.max(max, value);
        }
        if (min == max) {
            return of(min);
        }
        if ((max - min) >>> Integer.SIZE != 0) {
            throw new IllegalStateException("codes span more than 32 bits");
        }
        for (int i = 0; i < size; i++) {
            stored[i] -= (int) min;
        }
        return new IntParameter(new Range(min, max), stored);
    }

    public long get(int neuron) {
        return range.min() + Integer.toUnsignedLong(aboveMin[isShared() ? 0 : neuron]);
    }

    public boolean isShared() {
        return aboveMin.length == 1;
    }

    public boolean isAll(long value) {
        return isShared() && range.min() == value;
    }

    /** The least and the greatest value. */
    public Range range() {
        return range;
    }

    public RealParameter toReals() {
        return RealParameter.of(aboveMin.length, i -> (double) get(i));
    }
}
