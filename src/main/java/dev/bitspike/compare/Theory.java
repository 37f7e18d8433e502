package dev.bitspike.compare;

import dev.bitspike.model.ClosedForms;
import dev.bitspike.model.Network;
import dev.bitspike.model.PhysicalNeuron;
import dev.bitspike.model.Population;
import dev.bitspike.model.Reset;

/** A neuron's steady rate, mean voltage and rheobase by the closed forms, in SI units; NaN where they do not hold. Noise is left out. */
public record Theory(double rate, double meanV, double rheobase) {
    public static Theory of(Network network, Population population, int i) {
        if (population.neurons() instanceof PhysicalNeuron neuron
                && neuron.isPlainLif()
                && neuron.stimulus() == null
                && network.connectionsInto(population.name()).isEmpty()
                && neuron.firing().reset().get(i) == Reset.VALUE.ordinal()) {
            ClosedForms forms = ClosedForms.of(neuron, i);
            return new Theory(
                    forms.rate(neuron.current().get(i)),
                    forms.meanVoltage(neuron.current().get(i)),
                    forms.rheobase());
        }
        return new Theory(Double.NaN, Double.NaN, Double.NaN);
    }
}
