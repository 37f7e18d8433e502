package dev.bitspike.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A neuron in SI units; docs/neurons.md gives the equations.
 *
 * @param current the constant part of the injected current
 * @param stimulus the part that changes, with times in seconds
 * @param noise the standard deviation of the free membrane
 */
public record PhysicalNeuron(
        Membrane membrane,
        Firing firing,
        Reals current,
        @Nullable Generator stimulus,
        List<Synapse> synapses,
        List<SpikeConductance> spikeConductances,
        @Nullable Exponential exponential,
        @Nullable Adaptation adaptation,
        Reals noise)
        implements Neurons {

    public record Membrane(Reals capacitance, Reals leak, Reals rest, Reals initial) {
        public Reals tau() {
            return capacitance.zip(leak, (c, g) -> c / g);
        }
    }

    public record Firing(
            Reals threshold,
            Codes reset,
            Reals vReset,
            Reals refractory,
            @Nullable RaisedThreshold raised) {}

    public record RaisedThreshold(Reals to, Reals tau) {}

    /** A conductance if it has a reversal potential, and otherwise a current. */
    public record Synapse(String name, Reals tau, @Nullable Reals reversal) {}

    public record SpikeConductance(Reals jump, Reals tau, Reals reversal) {}

    public record Exponential(Reals vT, Reals deltaT) {}

    public record Adaptation(Reals a, Reals b, Reals tau) {}

    @Override
    public List<String> channelNames() {
        return synapses.stream().map(Synapse::name).toList();
    }

    /** The same neuron under another injected current and noise. */
    public PhysicalNeuron driven(Reals constant, @Nullable Generator changing, Reals sigma) {
        return new PhysicalNeuron(
                membrane, firing, constant, changing, synapses, spikeConductances, exponential, adaptation, sigma);
    }

    /** Whether nothing but the leak and the inputs acts below threshold, so that {@link ClosedForms} hold. */
    public boolean isPlainLif() {
        return spikeConductances.isEmpty() && exponential == null && adaptation == null && firing.raised() == null;
    }
}
