package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.NeuronInput;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A few neurons' signals as a VCD file, one microsecond a step. Each time shows the input of a step and the state after it. */
final class VcdWriter {
    private static final int DEFAULT_NEURONS = 16;
    private static final char FIRST_CODE = '!';
    private static final int CODES = '~' - FIRST_CODE + 1;

    private record Variable(String code, int bits, ToLongFunction<Simulation> value) {}

    private final ByteWriter out;
    private final List<Variable> variables = new ArrayList<>();
    private final long[] last;
    private final int neurons;
    private final long mostSteps;
    private long time;

    VcdWriter(Network network, Selection selection, Folder folder) {
        out = new ByteWriter(folder.open("waves.vcd"))
                .text("$version Bitspike $end\n$timescale 1 us $end\n$scope module bitspike $end\n");
        declare("sample", Integer.SIZE, false, Simulation::sample);
        declare("step", Integer.SIZE, false, Simulation::step);
        List<Selection.WatchedNeuron> watched =
                selection.watched().isEmpty() ? fewOfEach(network, selection.populations()) : selection.watched();
        Set<String> scopes = new HashSet<>();
        for (Selection.WatchedNeuron neuron : watched) {
            String scope =
                    identifier(network.populations().get(neuron.population()).name()) + "_" + neuron.index();
            while (!scopes.add(scope)) {
                scope += "_";
            }
            out.text("$scope module " + scope + " $end\n");
            declareNeuron(network, neuron.population(), neuron.index());
            out.text("$upscope $end\n");
        }
        out.text("$upscope $end\n$enddefinitions $end\n");
        last = new long[variables.size()];
        neurons = watched.size();
        mostSteps = Math.max(selection.maxRows(), Selection.DEFAULT_ROWS);
    }

    private static List<Selection.WatchedNeuron> fewOfEach(Network network, List<Integer> populations) {
        int each = Math.max(1, DEFAULT_NEURONS / populations.size());
        return populations.stream()
                .limit(DEFAULT_NEURONS)
                .flatMap(p -> {
                    long size = network.populations().get(p).size();
                    return IntStream.range(0, each)
                            .map(i -> (int) (i * size / each))
                            .distinct()
                            .mapToObj(index -> new Selection.WatchedNeuron(p, index));
                })
                .toList();
    }

    private static String identifier(String name) {
        return name.replaceAll("\\W", "_").replaceFirst("^(?=\\d)", "_");
    }

    private void declareNeuron(Network network, int p, int i) {
        IntegerNeurons neurons = network.populations().get(p).integer();
        for (NeuronInput.WeightSum sum : neurons.sums()) {
            Range type = sum.fit()
                    .map(fit -> fit.word().rails())
                    .orElseGet(() -> neurons.netlist().port(sum.port()).type());
            declare(
                    sum.name(),
                    type.bits(),
                    type.isSigned(),
                    simulation -> simulation.integerState(p).input(sum.port(), i));
        }
        for (IntegerNeurons.StateVariable state : neurons.states()) {
            int index = neurons.states().indexOf(state);
            declare(
                    identifier(state.title()),
                    state.type().bits(),
                    state.type().isSigned(),
                    simulation -> simulation.integerState(p).variable(index, i));
        }
        declare(
                Rule.SPIKE,
                neurons.spikeType().bits(),
                neurons.spikeType().isSigned(),
                simulation -> simulation.integerState(p).sent(i));
    }

    private void declare(String name, int bits, boolean signed, ToLongFunction<Simulation> value) {
        StringBuilder code = new StringBuilder();
        for (int rest = variables.size(); rest > 0 || code.isEmpty(); rest /= CODES) {
            code.append((char) (FIRST_CODE + rest % CODES));
        }
        variables.add(new Variable(code.toString(), bits, value));
        // Viewers show an integer as a signed number, and a wire as unsigned.
        out.text("$var " + (signed ? "integer " : "wire ") + bits + " " + code + " " + name
                + (bits > 1 ? " [" + (bits - 1) + ":0]" : "") + " $end\n");
    }

    boolean isDone() {
        return time == mostSteps;
    }

    void step(Simulation simulation) {
        if (isDone()) {
            return;
        }
        out.character('#').integer(time).text(time == 0 ? "\n$dumpvars\n" : "\n");
        for (int i = 0; i < last.length; i++) {
            Variable variable = variables.get(i);
            long value = Bits.low(variable.value().applyAsLong(simulation), variable.bits());
            if (time == 0 || value != last[i]) {
                out.text(
                                variable.bits() == 1
                                        ? value + variable.code()
                                        : "b" + Long.toBinaryString(value) + " " + variable.code())
                        .character('\n');
            }
            last[i] = value;
        }
        out.text(time++ == 0 ? "$end\n" : "");
    }

    /** Returns the number of neurons shown. */
    int finish() {
        out.character('#').integer(time).character('\n').close();
        return neurons;
    }
}
