package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.NeuronState;

/** A population on the float engine. */
public sealed interface ReferenceState extends NeuronState permits FloatState, FloatRuleState {
    /** A state of every neuron, for bulk reading; empty if it is always 0. */
    double[] values(int index);

    @Override
    default double state(int index, int neuron) {
        double[] values = values(index);
        return values.length == 0 ? 0 : values[neuron];
    }
}
