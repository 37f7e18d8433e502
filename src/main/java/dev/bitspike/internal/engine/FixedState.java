package dev.bitspike.internal.engine;

/** A population on the integer core. Its variables are in the order of its rule's states: for registers, u, v, ref and the channels. */
public interface FixedState extends NeuronState {
    long variable(int index, int neuron);

    /** {@link #u} with all of its bits, which a double lacks past 2^53. */
    default long exactU(int neuron) {
        return variable(0, neuron);
    }

    default long exactV(int neuron) {
        return variable(1, neuron);
    }

    default long exactSpike(int neuron) {
        return spikes().get(neuron) ? 1 : 0;
    }

    /** A variable's value in a clear state. */
    long start(int index, int neuron);

    /** What the update took from a port in the last step: the sum after any shift and fit. */
    long input(int port, int neuron);

    /** The overflows since the last call. */
    OverflowCounts takeOverflows();
}
