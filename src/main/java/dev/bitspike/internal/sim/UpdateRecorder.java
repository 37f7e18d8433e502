package dev.bitspike.internal.sim;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.NeuronInput;
import dev.bitspike.internal.rule.Netlist;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one population's states from before a step, so that each update of that step can be worked out again. */
public final class UpdateRecorder {
    /** A row ends with the noise generator's two keys, the neuron and the step. */
    private static final int NOISE_WORDS = 4;

    private final int index;
    private final Population population;
    private final IntegerNeurons neurons;
    private final Supplier<Netlist> netlist;

    /** By state, then by neuron. */
    private final long[][] before;

    private @Nullable RowLayout layout;

    /** The network must be register-level. */
    public UpdateRecorder(Network network, int index) {
        this(network, index, network.populations().get(index).integer()::netlist);
    }

    /** The netlist may have more ports than the population's own, which stay at 0. */
    public UpdateRecorder(Network network, int index, Supplier<Netlist> netlist) {
        this.index = index;
        this.netlist = netlist;
        population = network.populations().get(index);
        neurons = population.integer();
        before = new long[neurons.states().size()][population.size()];
    }

    public Netlist netlist() {
        return netlist.get();
    }

    public int size() {
        return population.size();
    }

    /** Call this just before the step. */
    public void remember(Simulation simulation) {
        IntegerState state = simulation.integerState(index);
        for (int k = 0; k < before.length; k++) {
            for (int i = 0; i < before[k].length; i++) {
                before[k][i] = state.variable(k, i);
            }
        }
    }

    /** A state as the last step began, after any periodic reset. */
    private long before(Simulation simulation, int state, int neuron) {
        return simulation.wasCleared(index)
                ? neurons.states().get(state).start().get(neuron)
                : before[state][neuron];
    }

    /** A neuron's update in the last step, with the intermediate values of Loihi's datapath; empty for a rule. */
    public Optional<UpdateTrace> trace(Simulation simulation, int neuron) {
        return simulation
                .integerState(index)
                .replay(simulation.step(), neuron, state -> before(simulation, state, neuron));
    }

    /** A neuron's update in the last step, as the values of the netlist. The next call overwrites it. */
    public long[] row(Simulation simulation, int neuron) {
        return layout().row(simulation, neuron);
    }

    /** As {@link #row}, but throws unless the row's spike and next states equal the simulation's. The netlist computes the row anew, so this shows that it is the update that ran. */
    public long[] checkedRow(Simulation simulation, int neuron) {
        long[] row = row(simulation, neuron);
        IntegerState state = simulation.integerState(index);
        Netlist rule = layout().rule;
        boolean same = state.sent(neuron) == row[rule.spike().slot()];
        for (int k = 0; k < before.length; k++) {
            same &= state.variable(k, neuron) == row[rule.states().get(k).slot()];
        }
        if (!same) {
            throw new IllegalStateException(
                    "the vector of " + population.name() + "[" + neuron + "] is not the update that ran");
        }
        return row;
    }

    private RowLayout layout() {
        layout = layout != null ? layout : new RowLayout();
        return layout;
    }

    /** Where each input and register stands among the netlist's values. */
    private final class RowLayout {
        private final Netlist rule = netlist();
        private final long[] row = Arrays.copyOf(rule.start(), rule.size() + NOISE_WORDS);
        private final int[] sums =
                neurons.sums().stream().mapToInt(sum -> rule.slot(sum.name())).toArray();
        private final int[] statePorts =
                rule.states().stream().mapToInt(Netlist.Output::port).toArray();
        private final int draw = neurons.inputs().stream()
                .filter(NeuronInput.NoiseDraw.class::isInstance)
                .mapToInt(noise -> rule.slot(noise.name()))
                .findFirst()
                .orElse(-1);

        /** Only those that differ between neurons are set for each row. */
        private final int[] registerSlots;

        private final IntParameter[] registers;

        RowLayout() {
            neurons.registers().forEach((name, values) -> row[rule.slot(name)] = values.get(0));
            List<Map.Entry<String, IntParameter>> varying = neurons.registers().entrySet().stream()
                    .filter(each -> !each.getValue().isShared())
                    .toList();
            registerSlots =
                    varying.stream().mapToInt(each -> rule.slot(each.getKey())).toArray();
            registers = varying.stream().map(Map.Entry::getValue).toArray(IntParameter[]::new);
        }

        long[] row(Simulation simulation, int neuron) {
            IntegerState state = simulation.integerState(index);
            for (int port = 0; port < sums.length; port++) {
                row[sums[port]] = state.input(port, neuron);
            }
            for (int k = 0; k < registers.length; k++) {
                row[registerSlots[k]] = registers[k].get(neuron);
            }
            for (int k = 0; k < before.length; k++) {
                row[statePorts[k]] = before(simulation, k, neuron);
            }
            if (draw >= 0) {
                int keys = rule.size();
                row[keys] = Integer.toUnsignedLong(state.noise().key0());
                row[keys + 1] = Integer.toUnsignedLong(state.noise().key1());
                row[keys + 2] = neuron;
                row[keys + 3] = simulation.step();
                row[draw] = state.noise().noise(neuron, simulation.step());
            }
            return rule.evaluate(row);
        }
    }
}
