package dev.bitspike.internal.engine;

import dev.bitspike.internal.support.Range;
import java.util.function.IntToDoubleFunction;

/** The spikes that a population must follow in lock-step. {@code value} gives what a neuron sends if it would not have fired by itself. */
public record ForcedSpikes(SpikeMask fired, IntToDoubleFunction value) {
    public ForcedSpikes(SpikeMask fired) {
        this(fired, neuron -> 1);
    }

    public boolean get(int neuron) {
        return fired.get(neuron);
    }

    /** In place of a neuron's own spike, where the two differ. */
    public double instead(int neuron) {
        return get(neuron) ? value.applyAsDouble(neuron) : 0;
    }

    /** Each value as the nearest integer of a type, other than 0 where the type allows. */
    public ForcedSpikes roundedInto(Range type) {
        return new ForcedSpikes(fired, neuron -> {
            double real = value.applyAsDouble(neuron);
            return (double) type.clamp(Math.abs(real) < 1 ? (long) Math.signum(real) : Math.round(real));
        });
    }
}
