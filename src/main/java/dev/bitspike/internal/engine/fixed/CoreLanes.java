package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.StepClock;

/** Where a population of the integer core keeps its states, with the vector step that works on them there. */
sealed interface CoreLanes permits PlainLanes, NetlistLanes {
    /** Where spikes have values, the index after the last state's holds them. */
    long get(int index, int neuron);

    /** A state that is not stored is always 0. */
    void set(int index, int neuron, long value);

    /** Sets a state of every neuron. */
    void fill(int index, long value);

    /** The low 32 bits of a state of every neuron, which the caller must not change. */
    int[] ints(int index);

    SpikeMask spikes();

    /** Empty if it has a vector step. */
    String whyScalar();

    boolean isOnVectors();

    /** Steps a range on vectors. Returns in rising order the neurons that it left for the scalar step, and did not count. */
    int[] update(StepClock clock, int from, int to, boolean arrived, OverflowCounts overflows);

    /** Call it once, before the first forced spike. */
    LockStep beginLockStep();

    /** Says which neurons were just stepped with a forced spike. */
    default void forced(int[] neurons) {}
}
