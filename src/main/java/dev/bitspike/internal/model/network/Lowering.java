package dev.bitspike.internal.model.network;

import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.List;

/** Brings every population of a network to the one form that the float engine steps. */
public final class Lowering {
    private Lowering() {}

    /**
     * The network with {@link Dynamics} throughout, but for rules, which have a float meaning of their own. Populations, inputs and connections keep their indices; a changing current becomes one more input and connection at the end.
     */
    public static Network toFloat(Network network) {
        List<Input> inputs = new ArrayList<>(network.inputs());
        List<Connection> connections = new ArrayList<>(network.connections());
        List<Population> populations = new ArrayList<>();
        for (Population population : network.populations()) {
            if (population.neurons() instanceof IntegerNeurons own) {
                populations.add(population.with(own.toFloat()));
            } else if (population.neurons() instanceof PhysicalNeuron neuron) {
                populations.add(population.with(lower(population, neuron, network.settings(), inputs, connections)));
            } else {
                populations.add(population);
            }
        }
        return new Network(network.name(), network.settings(), inputs, populations, connections);
    }

    /** The populations whose neurons fire in a way that the integer core lacks. */
    public static List<Population> beyondTheCore(Network network) {
        return network.populations().stream().filter(Lowering::isBeyondTheCore).toList();
    }

    private static boolean isBeyondTheCore(Population population) {
        return population.neurons() instanceof Dynamics own && !own.isInCoreForm();
    }

    /** The nearest network that has none of those. */
    public static Network toCoreForm(Network network) {
        return new Network(
                network.name(),
                network.settings(),
                network.inputs(),
                network.populations().stream()
                        .map(population -> isBeyondTheCore(population)
                                ? population.with(population.dynamics().inCoreForm(population.size()))
                                : population)
                        .toList(),
                network.connections());
    }

    private static Dynamics lower(
            Population population,
            PhysicalNeuron neuron,
            Settings settings,
            List<Input> inputs,
            List<Connection> connections) {
        String name = population.name();
        double dt = settings.dt()
                .orElseThrow(() -> new BadInput("dt is missing, and " + Names.quote(name)
                        + " is in physical units. Add the step, such as dt: 0.1 ms."));
        boolean jumps =
                connections.stream().anyMatch(connection -> connection.to().equals(name) && connection.port() == 0);
        Discretization step;
        try {
            step = new Discretization(neuron, population.size(), dt, settings.method(), jumps);
        } catch (BadInput refused) {
            throw refused.at("populations." + name + ".neuron");
        }
        connections.replaceAll(old -> old.to().equals(name)
                ? new Connection(old.from(), name, step.port(old.port()), old.format(), old.delayGroups())
                : old);
        Generator stimulus = neuron.stimulus();
        if (stimulus != null) {
            Generator inSteps = stimulus instanceof Generator.Wave wave
                    ? new Generator.Wave(wave.amplitude(), wave.waveform().inSteps(dt))
                    : stimulus;
            inputs.add(new Input(name + ".current", population.shape(), inSteps));
            DelayGroup each = new DelayGroup(
                    0,
                    new Wiring.OneToOne(population.size()),
                    Weights.Values.of(population.size(), step.stimulusWeight()::get));
            connections.add(new Connection(name + ".current", name, step.stimulusPort(), null, List.of(each)));
        }
        return step.dynamics();
    }
}
