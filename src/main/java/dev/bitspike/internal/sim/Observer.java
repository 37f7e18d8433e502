package dev.bitspike.internal.sim;

/** Sees each step of a run, in order and on one thread. It reads the simulation and never changes it. */
public interface Observer {
    /** Called with a clear state, before the sample's first step. */
    default void beginSample(Simulation simulation) {}

    /** Called after every population has been updated. */
    void step(Simulation simulation);

    default void endSample(Simulation simulation) {}

    /** Whether the run can stop, as far as this observer cares. */
    default boolean isDone() {
        return false;
    }
}
