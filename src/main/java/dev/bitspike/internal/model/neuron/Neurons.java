package dev.bitspike.internal.model.neuron;

import java.util.List;

/** What the neurons of a population are: integer registers, a rule, a float step, or parameters in physical units. */
public sealed interface Neurons permits RegisterBank, RuleNeurons, Dynamics, PhysicalNeuron {
    /** The named ports after port 0, which every neuron has. A connection ends on one port. */
    List<String> channelNames();

    /** Whether the integer core can run them as they stand. Their weights are then mantissas. */
    default boolean isInteger() {
        return this instanceof RegisterBank || this instanceof RuleNeurons;
    }
}
