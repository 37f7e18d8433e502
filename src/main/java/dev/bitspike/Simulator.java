package dev.bitspike;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.LiveStimulus;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** One engine, stepped by hand, on the first sample of its stimuli. It may go on past the experiment's length. It serves one thread. */
public final class Simulator {
    private final Map<String, LiveStimulus> inputs = new HashMap<>();
    private final Simulation simulation;
    private final Network network;

    Simulator(Run run, Engine engine) {
        network = run.network();
        network.inputs().forEach(input -> inputs.put(input.name(), new LiveStimulus(run, input, engine)));
        simulation = new Simulation(
                new Run(
                        network,
                        new HashMap<>(inputs),
                        run.steps(),
                        run.resetEvery(),
                        run.execution().onOneThread()),
                engine);
    }

    /** Adds a value, 1 for a spike, to what a line of an input carries in the next step. The sum may reach 2^20 in size. */
    public void send(String input, int index, double value) {
        requireNonNull(inputs.get(
                        network.inputs().get(network.inputIndex(input)).name()))
                .add(index, value);
    }

    /** Takes one step. */
    public void step() {
        simulation.advance();
    }

    /** The number of steps taken. */
    public int steps() {
        return simulation.step() + 1;
    }

    /** A neuron's current: exact counts on the integer core, and the model's own unit in float. */
    public double u(String population, int neuron) {
        return simulation.current(index(population, neuron), neuron);
    }

    /** A neuron's voltage after any reset, in the same units as {@link #u}. */
    public double v(String population, int neuron) {
        return simulation.voltage(index(population, neuron), neuron);
    }

    /** The neurons that fired in the last step, in rising order. */
    public int[] spikes(String population) {
        Events spikes = simulation.spikes(network.populationIndex(population));
        return IntStream.range(0, spikes.count()).map(spikes::index).toArray();
    }

    /** The kernel that runs, and why if it is the scalar one. */
    public String kernel() {
        return simulation.kernel().describe();
    }

    private int index(String population, int neuron) {
        int index = network.populationIndex(population);
        Objects.checkIndex(neuron, network.populations().get(index).size());
        return index;
    }
}
