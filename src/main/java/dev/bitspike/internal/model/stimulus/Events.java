package dev.bitspike.internal.model.stimulus;

import java.util.Arrays;

/** What one source sends in one step, by rising index: spikes, or input values. Its owner refills it, so readers keep no reference. */
public final class Events {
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
        if (value != 1 && values.length == 0) {
            values = new double[indices.length];
            Arrays.fill(values, 1);
        }
        addSpike(index);
        if (values.length > 0) {
            values[count - 1] = value;
        }
    }

    public void addAll(Events other) {
        if (values.length > 0 || other.values.length > 0) {
            for (int event = 0; event < other.count; event++) {
                add(other.indices[event], other.value(event));
            }
            return;
        }
        if (count + other.count > indices.length) {
            grow(count + other.count);
        }
        System.arraycopy(other.indices, 0, indices, count, other.count);
        count += other.count;
    }

    private void grow(int needed) {
        indices = Arrays.copyOf(indices, Math.max(needed, indices.length + indices.length / 2));
        if (values.length > 0) {
            values = Arrays.copyOf(values, indices.length);
        }
    }
}
