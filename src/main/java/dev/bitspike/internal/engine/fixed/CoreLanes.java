package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.support.Threefry;

/** Where a population of the integer core keeps its variables, with the vector step that works on them there. */
sealed interface CoreLanes permits PlainLanes, ExtensionLanes {
    /** The index is that of {@link FixedState#variable}. */
    long get(int index, int neuron);

    /** A variable that is not stored is always 0. */
    void set(int index, int neuron, long value);

    /** Sets every variable to 0. */
    void clear();

    SpikeMask spikes();

    /** Empty if it has a vector step. */
    String whyScalar();

    boolean isOnVectors();

    /** Steps a range on vectors, and returns the first neuron that it left for the scalar path. */
    int update(Threefry noise, int sample, int step, int from, int to, boolean arrived, OverflowCounts overflows);

    /** Call it once, before the first forced spike. */
    LockStep beginLockStep();

    /** Says which neurons were just stepped with a forced spike. */
    default void forced(int[] neurons) {}

    VectorKernels.IntegerBuffers buffers();
}
