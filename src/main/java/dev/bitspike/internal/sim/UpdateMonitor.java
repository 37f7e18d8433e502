package dev.bitspike.internal.sim;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The state of some populations just before a step, from which any of that step's updates can be worked again. */
public final class UpdateMonitor {
    private final Simulation simulation;
    private final Datapath datapath;
    private final State[][] states;
    private final long[][][] channels;

    public UpdateMonitor(Simulation simulation, IntPredicate wanted) {
        this.simulation = simulation;
        datapath = new Datapath(simulation.network().arithmetic());
        List<Population> populations = simulation.network().populations();
        states = IntStream.range(0, populations.size())
                .mapToObj(p -> new State[wanted.test(p) ? populations.get(p).size() : 0])
                .toArray(State[][]::new);
        channels = IntStream.range(0, populations.size())
                .mapToObj(p ->
                        new long[populations.get(p).neurons().channelNames().size()][states[p].length])
                .toArray(long[][][]::new);
    }

    /** Call just before the step. */
    public void take() {
        for (int p = 0; p < states.length; p++) {
            IntegerState cells = simulation.integerState(p);
            for (int i = 0; i < states[p].length; i++) {
                states[p][i] = cells.state(i);
                for (int k = 0; k < channels[p].length; k++) {
                    channels[p][k][i] = (long) cells.channel(k, i);
                }
            }
        }
    }

    /** The state that the last step began from. */
    public State before(int p, int i) {
        return simulation.wasCleared(p) ? new State(0, bank(p).vInit().get(i), 0) : states[p][i];
    }

    /** The last step's update of a neuron, had it begun from this state. */
    public UpdateTrace work(int p, int i, State before) {
        IntegerState cells = simulation.integerState(p);
        Registers registers = cells.registers(i);
        if (bank(p).extension().isEmpty()) {
            return UpdateTrace.of(datapath, registers, before, cells.accSum(0, i));
        }
        long[] own = Arrays.stream(channels[p])
                .mapToLong(channel -> simulation.wasCleared(p) ? 0 : channel[i])
                .toArray();
        ExtensionPath.Terms terms = new ExtensionPath(datapath, bank(p).extension())
                .advance(
                        i,
                        registers.decayV(),
                        before.v(),
                        own,
                        IntStream.range(0, own.length)
                                .mapToLong(k -> cells.accSum(k + 1, i))
                                .toArray(),
                        cells.draw(simulation.step(), i));
        return new UpdateTrace(
                datapath,
                registers,
                before,
                terms.extra(),
                terms.raise(),
                datapath.update(registers, before, cells.accSum(0, i), terms.extra(), terms.raise()));
    }

    private RegisterBank bank(int p) {
        return simulation.network().populations().get(p).registers();
    }
}
