package dev.bitspike.internal.engine.shared;

import dev.bitspike.internal.engine.SpikeMask;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lock-step on vectors. The vector kernel takes a free step, and the few neurons whose spike is forced to differ are then put back, for
 * the scalar code to step.
 */
public final class LockStep {
    /** Both are arrays of one type. */
    private record SavedArray<A>(A live, A copy, int length) {}

    private final List<SavedArray<?>> arrays = new ArrayList<>();

    public LockStep with(int[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    public LockStep with(long[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    public LockStep with(double[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    /** Takes the free step, which rewrites {@code own}. Returns the neurons that it put back, in rising order. */
    public int[] putBackForced(Runnable freeStep, SpikeMask own, SpikeMask fired, int size) {
        for (SavedArray<?> array : arrays) {
            System.arraycopy(array.live(), 0, array.copy(), 0, array.length());
        }
        freeStep.run();
        int[] forced = own.differences(fired, size);
        for (int neuron : forced) {
            putBack(neuron, neuron + 1);
        }
        return forced;
    }

    /** Gives a range of neurons their state from before the last free step. */
    public void putBack(int from, int to) {
        for (SavedArray<?> array : arrays) {
            if (array.length() > 0) {
                System.arraycopy(array.copy(), from, array.live(), from, to - from);
            }
        }
    }
}
