package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateMonitor;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads one population's updates from a simulation, as steps of its rule. */
public final class RowRecorder {
    private final int index;
    private final Population population;
    private final Netlist netlist;
    private final UpdateMonitor monitor;
    private final long[] row;

    /** The slot of the input at each of the population's ports, and the slot and values of each register that differs between neurons. */
    private final int[] inputs;

    private final int[] registerSlots;
    private final IntParameter[] registers;
    private final Netlist.Output[] states;

    /** The slot of the noise draw; -1 if the rule is not the extension's. */
    private final int draw;

    private Threefry noise = new Threefry(0, 0);
    private int noiseSample = -1;

    /** The rule is the population's own or, for registers, a {@link LoihiRule} with at least its channels. */
    public RowRecorder(Network network, int index, Netlist netlist) {
        this.index = index;
        this.netlist = netlist;
        population = network.populations().get(index);
        monitor = new UpdateMonitor(network, index);
        row = Arrays.copyOf(netlist.start(), netlist.size() + NoiseKeys.COLUMNS.size());
        draw = population.neurons() instanceof RegisterBank && netlist.has(LoihiUnit.DRAW)
                ? netlist.slot(LoihiUnit.DRAW)
                : -1;
        inputs = netlist.rule().ports(Port.Role.INPUT).stream()
                .mapToInt(port -> netlist.slot(port.name()))
                .filter(slot -> slot != draw)
                .limit(1L + population.neurons().channelNames().size())
                .toArray();
        Map<String, IntParameter> byName = population.neurons() instanceof RuleNeurons neurons
                ? neurons.registers()
                : LoihiRule.registers(population.registers(), network.arithmetic());
        byName.forEach((name, values) -> row[netlist.slot(name)] = values.get(0));
        List<Map.Entry<String, IntParameter>> varying = byName.entrySet().stream()
                .filter(each -> !each.getValue().isShared())
                .toList();
        registerSlots =
                varying.stream().mapToInt(each -> netlist.slot(each.getKey())).toArray();
        registers = varying.stream().map(Map.Entry::getValue).toArray(IntParameter[]::new);
        states = netlist.states().stream().limit(monitor.variables()).toArray(Netlist.Output[]::new);
    }

    public static RowRecorder of(Network network, int index) {
        Population population = network.populations().get(index);
        return new RowRecorder(
                network,
                index,
                population.neurons() instanceof RuleNeurons neurons
                        ? neurons.netlist()
                        : LoihiRule.of(population.registers(), network.arithmetic()));
    }

    public Netlist netlist() {
        return netlist;
    }

    public int size() {
        return population.size();
    }

    /** Notes the state that the next step starts from. */
    public void remember(Simulation simulation) {
        monitor.capture(simulation);
    }

    /** A neuron's update in the last step. The next call overwrites it. */
    public long[] row(Simulation simulation, int neuron) {
        FixedState state = simulation.fixedState(index);
        for (int port = 0; port < inputs.length; port++) {
            row[inputs[port]] = state.input(port, neuron);
        }
        for (int k = 0; k < registers.length; k++) {
            row[registerSlots[k]] = registers[k].get(neuron);
        }
        for (int k = 0; k < states.length; k++) {
            row[states[k].port()] = monitor.before(simulation, k, neuron);
        }
        if (draw >= 0) {
            drawNoise(simulation, neuron);
        }
        return netlist.evaluate(row);
    }

    private void drawNoise(Simulation simulation, int neuron) {
        if (noiseSample != simulation.sample()) {
            noiseSample = simulation.sample();
            noise = Threefry.of(simulation.network().settings().seed(), "noise", population.name(), noiseSample);
        }
        int keys = netlist.size();
        row[keys] = Integer.toUnsignedLong(noise.key0());
        row[keys + 1] = Integer.toUnsignedLong(noise.key1());
        row[keys + 2] = neuron;
        row[keys + 3] = simulation.step();
        row[draw] = NoiseKeys.draw(row, keys);
    }

    /** The row is worked out afresh by the rule, so this proves that it is the update that the simulation made. */
    public long[] checkedRow(Simulation simulation, int neuron) {
        row(simulation, neuron);
        FixedState state = simulation.fixedState(index);
        boolean same = state.spike(neuron) == (double) row[netlist.spike().slot()];
        for (int k = 0; k < states.length; k++) {
            same &= state.variable(k, neuron) == row[states[k].slot()];
        }
        if (!same) {
            throw new IllegalStateException(
                    "the vector of " + population.name() + "[" + neuron + "] is not the update that ran");
        }
        return row;
    }
}
