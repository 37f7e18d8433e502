package dev.bitspike.internal.engine;

/** The state of one population in one engine. Different threads may update ranges that start on a {@link SpikeMask#BLOCK}. */
public interface NeuronState {
    /** Clears the state. */
    void clear();

    /** Selects the noise of a sample. */
    void beginSample(int sample);

    /** Steps the neurons from {@code from} until {@code to}, and rewrites their spikes. Unless something {@code arrived}, all their sums are 0 and need not be read. */
    void update(int step, int from, int to, boolean arrived);

    /** Steps every neuron in lock-step: those of {@code fired} are reset, while {@link #spikes} gives those that crossed their own threshold. */
    void follow(int step, SpikeMask fired);

    /** What arrives at a port in this step: weights times values, before the shift. */
    Accumulators sums(int port);

    SpikeMask spikes();

    double u(int neuron);

    double v(int neuron);

    int ref(int neuron);

    /** The state of an extension channel. */
    double channel(int channel, int neuron);
}
