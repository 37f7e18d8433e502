package dev.bitspike.internal.compare.metrics;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;

/** A neuron's steady rate, mean voltage and rheobase by the closed forms, in SI units; NaN where they do not hold. Noise is left out. */
public record Theory(double rate, double meanV, double rheobase) {
    public static Theory of(Network network, Population population, int i) {
        PhysicalNeuron neuron = network.isolatedLif(population).orElse(null);
        if (neuron != null) {
            ClosedForms forms = ClosedForms.of(neuron, i);
            return new Theory(
                    forms.rate(neuron.current().get(i)),
                    forms.meanVoltage(neuron.current().get(i)),
                    forms.rheobase());
        }
        return new Theory(Double.NaN, Double.NaN, Double.NaN);
    }
}
