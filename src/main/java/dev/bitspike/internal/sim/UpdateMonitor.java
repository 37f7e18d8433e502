package dev.bitspike.internal.sim;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps one population's state from before a step, so that each update of that step can be worked out again. The simulation itself keeps only the new state. */
public final class UpdateMonitor {
    private final int population;
    private final Neurons neurons;
    private final Datapath datapath;

    /** By variable, then by neuron. */
    private final long[][] before;

    private @Nullable ExtensionPath extension;

    /** The network must be register-level. */
    public UpdateMonitor(Network network, int population) {
        this.population = population;
        neurons = network.populations().get(population).neurons();
        datapath = new Datapath(network.arithmetic());
        int variables = neurons instanceof RuleNeurons rule
                ? rule.netlist().states().size()
                : IntegerState.BASE_VARIABLES + neurons.channelNames().size();
        before = new long[variables][network.populations().get(population).size()];
        if (neurons instanceof RegisterBank bank && !bank.extension().isEmpty()) {
            extension = new ExtensionPath(datapath, bank.extension());
        }
    }

    /** A monitor for each of the chosen populations that has registers, by its index. */
    public static Map<Integer, UpdateMonitor> of(Network network, IntStream populations) {
        return populations
                .filter(p -> network.populations().get(p).neurons() instanceof RegisterBank)
                .boxed()
                .collect(Collectors.toMap(p -> p, p -> new UpdateMonitor(network, p)));
    }

    public int variables() {
        return before.length;
    }

    /** Call this just before the step. */
    public void capture(Simulation simulation) {
        FixedState state = simulation.fixedState(population);
        for (int k = 0; k < before.length; k++) {
            for (int i = 0; i < before[k].length; i++) {
                before[k][i] = state.variable(k, i);
            }
        }
    }

    /** A variable as the last step began, after any periodic reset. */
    public long before(Simulation simulation, int variable, int neuron) {
        return simulation.wasCleared(population)
                ? simulation.fixedState(population).start(variable, neuron)
                : before[variable][neuron];
    }

    /** A neuron's update in the last step, for a population with registers. */
    public UpdateTrace trace(Simulation simulation, int neuron) {
        IntegerState state = simulation.integerState(population);
        Registers registers = state.registers(neuron);
        State old = new State(
                before(simulation, 0, neuron), before(simulation, 1, neuron), (int) before(simulation, 2, neuron));
        if (extension == null) {
            return UpdateTrace.of(datapath, registers, old, state.accSum(0, neuron));
        }
        long[] states = new long[neurons.channelNames().size()];
        long[] arriving = new long[states.length];
        for (int k = 0; k < states.length; k++) {
            states[k] = before(simulation, IntegerState.BASE_VARIABLES + k, neuron);
            arriving[k] = state.accSum(k + 1, neuron);
        }
        ExtensionPath.Terms terms = extension.advance(
                neuron, registers.decayV(), old.v(), states, arriving, state.draw(simulation.step(), neuron));
        return new UpdateTrace(
                registers, old, datapath.update(registers, old, state.accSum(0, neuron), terms.extra(), terms.raise()));
    }
}
