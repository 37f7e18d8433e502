package dev.bitspike.internal.engine;

import dev.bitspike.internal.model.stimulus.Events;

/** The state of one population in one engine. Different threads may update ranges that start on a {@link SpikeMask#BLOCK}. */
public interface NeuronState {
    /** Clears the state. */
    void clear();

    /** Selects the noise of a sample. */
    void beginSample(int sample);

    /** Steps the neurons from {@code from} until {@code to}, and rewrites their spikes. Unless something {@code arrived}, all their sums are 0 and need not be read. */
    void update(int step, int from, int to, boolean arrived);

    /** Steps every neuron in lock-step: those of {@code fired} are reset, while {@link #spikes} gives those that crossed their own threshold. */
    void follow(int step, ForcedSpikes fired);

    /** What arrives at a port in this step: weights times values, before the shift. */
    Accumulators sums(int port);

    SpikeMask spikes();

    /** What the neuron sent in the last step; 0 if it did not fire. */
    default double spike(int neuron) {
        return spikes().get(neuron) ? 1 : 0;
    }

    /** Whether {@link #spike} can be other than 0 and 1. */
    default boolean sendsValues() {
        return false;
    }

    /** Appends the spikes of a range, with their values. */
    default void listSpikes(int from, int to, Events into) {
        if (sendsValues()) {
            for (int i : spikes().neurons(from, to)) {
                into.add(i, spike(i));
            }
        } else {
            spikes().list(from, to, into);
        }
    }

    /** The index is that of {@code Neurons.stateNames}. */
    double state(int index, int neuron);

    /** Why the population runs on the scalar kernel; empty if it runs on vectors. */
    String whyScalar();
}
