package dev.bitspike.internal.rtlcore;

/** A line of the program that the core runs once a step. */
sealed interface Instruction {
    /** Takes an input's events into the spike queue. */
    record Load(int source) implements Instruction {}

    /**
     * Adds the rows of a route's arriving events.
     *
     * @param apart whether they go to the connection's own sums, for a {@link Fold}
     * @param table its first row, or with dense storage its first synapse word
     */
    record Deliver(Route route, boolean apart, long table) implements Instruction {}

    /** Shifts a connection's own sums and adds them to its target's. */
    record Fold(int connection, int population) implements Instruction {}

    /**
     * Updates a population and sends its spikes.
     *
     * @param shared whether one word of registers serves every group
     * @param table its first word of registers
     */
    record UpdateNeurons(int population, boolean shared, long table) implements Instruction {}
}
