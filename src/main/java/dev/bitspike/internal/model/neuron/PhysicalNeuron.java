package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.stimulus.Generator;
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
        RealParameter current,
        @Nullable Generator stimulus,
        List<Synapse> synapses,
        List<SpikeConductance> spikeConductances,
        @Nullable Exponential exponential,
        @Nullable Adaptation adaptation,
        RealParameter noise)
        implements Neurons {

    public record Membrane(RealParameter capacitance, RealParameter leak, RealParameter rest, RealParameter initial) {
        public RealParameter tau() {
            return capacitance.zip(leak, (c, g) -> c / g);
        }
    }

    public record Firing(
            RealParameter threshold,
            IntParameter reset,
            RealParameter vReset,
            RealParameter refractory,
            @Nullable RaisedThreshold raised) {}

    public record RaisedThreshold(RealParameter to, RealParameter tau) {}

    /** A conductance if it has a reversal potential, and otherwise a current. */
    public record Synapse(
            String name, RealParameter tau, @Nullable RealParameter reversal) {}

    public record SpikeConductance(RealParameter jump, RealParameter tau, RealParameter reversal) {}

    public record Exponential(RealParameter vT, RealParameter deltaT) {}

    public record Adaptation(RealParameter a, RealParameter b, RealParameter tau) {}

    @Override
    public List<String> channelNames() {
        return synapses.stream().map(Synapse::name).toList();
    }

    /** The same neuron under another injected current and noise. */
    public PhysicalNeuron driven(RealParameter constant, @Nullable Generator changing, RealParameter sigma) {
        return new PhysicalNeuron(
                membrane, firing, constant, changing, synapses, spikeConductances, exponential, adaptation, sigma);
    }

    /** Whether nothing but the leak and the inputs acts below threshold, so that {@link ClosedForms} hold. */
    public boolean isPlainLif() {
        return spikeConductances.isEmpty() && exponential == null && adaptation == null && firing.raised() == null;
    }
}
