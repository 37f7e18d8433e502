package dev.bitspike.internal.model.neuron;

/** What an extra state variable does to its neuron. The ordinal is the hardware's code. */
public enum ChannelKind {
    /** Adds to the voltage each step. */
    CURRENT,
    /** Pulls the voltage toward a reversal potential. */
    CONDUCTANCE,
    /** Raises the threshold. */
    THRESHOLD,
    /** Moves the voltage before the step, and keeps nothing. */
    JUMP
}
