package dev.bitspike.internal.model.neuron;

import java.util.List;

/** What the neurons of a population are: integer registers, a float step, or parameters in physical units. */
public sealed interface Neurons permits RegisterBank, Dynamics, PhysicalNeuron {
    /** The named ports after port 0, which every neuron has. A connection ends on one port. */
    List<String> channelNames();
}
