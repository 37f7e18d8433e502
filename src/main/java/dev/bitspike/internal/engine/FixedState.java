package dev.bitspike.internal.engine;

/** A population on the integer core. Its variables are in the order of its rule's states: for registers, u, v, ref and the channels. */
public interface FixedState extends NeuronState {
    long variable(int index, int neuron);

    /** A variable's value in a clear state. */
    long start(int index, int neuron);

    /** What the update took from a port in the last step: the sum after any shift and fit. */
    long input(int port, int neuron);

    /** The overflows since the last call. */
    OverflowCounts takeOverflows();
}
