package dev.bitspike.internal.model.stimulus;

import java.util.Arrays;

/** What one source sends in one step, by rising index: spikes, or input values. Its owner refills it, so readers keep no reference. */
public final class Events {
    private static final int AT_ONCE = 8;

    private int[] indices = new int[16];
    private double[] values = {};
    private int count;

    public int count() {
        return count;
    }

    public int index(int event) {
        return indices[event];
    }

    /** 1 for a spike. */
    public double value(int event) {
        return values.length == 0 ? 1 : values[event];
    }

    public void clear() {
        count = 0;
    }

    public void addSpike(int index) {
        if (count == indices.length) {
            grow(count + 1);
        }
        if (values.length > 0) {
            values[count] = 1;
        }
        indices[count++] = index;
    }

    /** Adds a value, unless it is zero, which is no event. */
    public void add(int index, double value) {
        if (value == 0) {
            return;
        }
        if (value != 1) {
            makeGraded();
        }
        addSpike(index);
        if (values.length > 0) {
            values[count - 1] = value;
        }
    }

    public void addAll(Events other) {
        if (count + other.count > indices.length) {
            grow(count + other.count);
        }
        if (other.isGraded()) {
            makeGraded();
            System.arraycopy(other.values, 0, values, count, other.count);
        } else if (isGraded()) {
            Arrays.fill(values, count, count + other.count, 1);
        }
        System.arraycopy(other.indices, 0, indices, count, other.count);
        count += other.count;
    }

    private void makeGraded() {
        if (!isGraded()) {
            values = new double[indices.length];
            Arrays.fill(values, 1);
        }
    }

    private void grow(int needed) {
        indices = Arrays.copyOf(indices, Math.max(needed, indices.length + indices.length / 2));
        if (values.length > 0) {
            values = Arrays.copyOf(values, indices.length);
        }
    }

    /** Whether a value may be other than 1. */
    public boolean isGraded() {
        return values.length > 0;
    }

    /** Exchanges the contents of two lists, with no copy. */
    public void swap(Events other) {
        int[] ownIndices = indices;
        double[] ownValues = values;
        int ownCount = count;
        indices = other.indices;
        values = other.values;
        count = other.count;
        other.indices = ownIndices;
        other.values = ownValues;
        other.count = ownCount;
    }

    /** Adds a spike at {@code first} plus the place of each set bit. */
    public void addSpikes(int first, long bits) {
        int end = count + Long.bitCount(bits);
        if (end + AT_ONCE > indices.length) {
            grow(end + AT_ONCE);
        }
        if (values.length > 0) {
            Arrays.fill(values, count, end, 1);
        }
        int[] into = indices;
        long left = bits;
        // The number of spikes is hard to predict, so a few are written at once, and those past the end are never read.
        for (int at = count; at < end; at += AT_ONCE) {
            for (int k = 0; k < AT_ONCE; k++) {
                into[at + k] = first + Long.numberOfTrailingZeros(left);
                left &= left - 1;
            }
        }
        count = end;
    }
}
