package dev.bitspike.internal.engine.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A copy of a population's state from before a step. In lock-step the vector kernel takes a free step, and the few neurons whose spike is
 * forced to differ are then put back and stepped by the scalar code.
 */
public final class StateBackup {
    /** Both are arrays of one type. */
    private record SavedArray<A>(A live, A copy, int length) {}

    private final List<SavedArray<?>> arrays = new ArrayList<>();

    public StateBackup with(int[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    public StateBackup with(long[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    public StateBackup with(double[]... state) {
        Arrays.stream(state).forEach(array -> arrays.add(new SavedArray<>(array, array.clone(), array.length)));
        return this;
    }

    public void save() {
        for (SavedArray<?> array : arrays) {
            System.arraycopy(array.live(), 0, array.copy(), 0, array.length());
        }
    }

    public void restore(int from, int to) {
        for (SavedArray<?> array : arrays) {
            if (array.length() > 0) {
                System.arraycopy(array.copy(), from, array.live(), from, to - from);
            }
        }
    }
}
