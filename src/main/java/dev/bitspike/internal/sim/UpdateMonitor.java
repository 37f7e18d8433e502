package dev.bitspike.internal.sim;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps one population's state from before a step, so that each update of that step can be worked out again. The simulation itself keeps only the new state. */
public final class UpdateMonitor {
    private final int population;
    private final RegisterBank bank;
    private final Datapath datapath;
    private final ExtensionPath extension;
    private final long[] u;
    private final long[] v;
    private final int[] ref;
    private final int[][] channels;

    /** The network must be register-level. */
    public UpdateMonitor(Network network, int population) {
        this.population = population;
        int size = network.populations().get(population).size();
        bank = network.populations().get(population).registers();
        datapath = new Datapath(network.arithmetic());
        extension = new ExtensionPath(datapath, bank.extension());
        u = new long[size];
        v = new long[size];
        ref = new int[size];
        channels = new int[bank.extension().channels().size()][size];
    }

    /** A monitor for each of the chosen populations, by its index. */
    public static Map<Integer, UpdateMonitor> of(Network network, IntStream populations) {
        return populations.boxed().collect(Collectors.toMap(p -> p, p -> new UpdateMonitor(network, p)));
    }

    /** Call this just before the step. */
    public void capture(Simulation simulation) {
        IntegerState state = simulation.integerState(population);
        for (int i = 0; i < u.length; i++) {
            u[i] = (long) state.u(i);
            v[i] = (long) state.v(i);
            ref[i] = state.ref(i);
            for (int k = 0; k < channels.length; k++) {
                channels[k][i] = (int) state.channel(k, i);
            }
        }
    }

    /** The state that the last step began from, after any periodic reset. */
    public State before(Simulation simulation, int neuron) {
        return simulation.wasCleared(population)
                ? new State(0, bank.vInit().get(neuron), 0)
                : new State(u[neuron], v[neuron], ref[neuron]);
    }

    public long channelBefore(Simulation simulation, int channel, int neuron) {
        return simulation.wasCleared(population) ? 0 : channels[channel][neuron];
    }

    /** A neuron's update in the last step. */
    public UpdateTrace trace(Simulation simulation, int neuron) {
        return trace(simulation, neuron, before(simulation, neuron));
    }

    /** The same update, had it begun from another state. */
    public UpdateTrace trace(Simulation simulation, int neuron, State before) {
        IntegerState state = simulation.integerState(population);
        Registers registers = state.registers(neuron);
        if (bank.extension().isEmpty()) {
            return UpdateTrace.of(datapath, registers, before, state.accSum(0, neuron));
        }
        long[] states = new long[channels.length];
        long[] arriving = new long[channels.length];
        for (int k = 0; k < channels.length; k++) {
            states[k] = channelBefore(simulation, k, neuron);
            arriving[k] = state.accSum(k + 1, neuron);
        }
        ExtensionPath.Terms terms = extension.advance(
                neuron, registers.decayV(), before.v(), states, arriving, state.draw(simulation.step(), neuron));
        return new UpdateTrace(
                datapath,
                registers,
                before,
                terms.extra(),
                terms.raise(),
                datapath.update(registers, before, state.accSum(0, neuron), terms.extra(), terms.raise()));
    }
}
