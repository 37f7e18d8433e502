package dev.bitspike.internal.report.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a run's trace or its spikes as CSV. */
public final class TraceWriter implements Observer {
    public enum Form {
        TRACE,
        SPIKES
    }

    private final Form form;
    private final ByteWriter out;
    private final boolean samples;
    private final int[] populations;
    private final byte[][] names;

    /** By recorded population: the state in each column, or -1. */
    private final int[][] columns;

    /** What stands in each added column for a population that lacks the state. As u and v are, ref is 0. */
    private final List<String> absent;

    /** {@code populations} are indices, in the model's order. A trace ends with a column for each of {@code states}. */
    public TraceWriter(Form form, Run run, int[] populations, List<String> states, ByteWriter out) {
        columns = Arrays.stream(populations)
                .mapToObj(p -> Stream.concat(Stream.of("u", "v"), states.stream())
                        .mapToInt(run.network().populations().get(p).neurons()::shownAs)
                        .toArray())
                .toArray(int[][]::new);
        absent = states.stream()
                .map(name -> name.equalsIgnoreCase("ref") ? "0" : "")
                .toList();
        this.form = form;
        this.out = out;
        this.populations = populations.clone();
        samples = run.hasSamples();
        names = Arrays.stream(populations)
                .mapToObj(p -> (","
                                + ByteWriter.csvCell(
                                        run.network().populations().get(p).name()) + ",")
                        .getBytes(UTF_8))
                .toArray(byte[][]::new);
    }

    public static String header(Form form, Run run, List<String> states) {
        return (run.hasSamples() ? "sample," : "") + "step,population,neuron"
                + (form == Form.TRACE
                        ? ",u,v,spike" + states.stream().map(name -> "," + name).collect(Collectors.joining()) + "\n"
                        : "\n");
    }

    @Override
    public void step(Simulation simulation) {
        for (int k = 0; k < populations.length; k++) {
            if (form == Form.SPIKES) {
                Events spikes = simulation.spikes(populations[k]);
                for (int event = 0; event < spikes.count(); event++) {
                    for (long left = simulation.timesFired(populations[k], event); left > 0; left--) {
                        begin(simulation, k, spikes.index(event)).character('\n');
                    }
                }
                continue;
            }
            NeuronState state = simulation.state(populations[k]);
            for (int i = 0,
                            size =
                                    simulation
                                            .network()
                                            .populations()
                                            .get(populations[k])
                                            .size();
                    i < size;
                    i++) {
                begin(simulation, k, i);
                for (int column = 0; column < 2; column++) {
                    state(state, columns[k][column], i, "0");
                }
                if (state instanceof IntegerState fixed) {
                    out.character(',').integer(fixed.sent(i));
                } else {
                    out.character(',').real(state.spike(i));
                }
                for (int column = 2; column < columns[k].length; column++) {
                    state(state, columns[k][column], i, absent.get(column - 2));
                }
                out.character('\n');
            }
        }
    }

    private void state(NeuronState state, int index, int neuron, String ifAbsent) {
        out.character(',');
        if (index < 0) {
            out.text(ifAbsent);
        } else if (state instanceof IntegerState fixed) {
            out.integer(fixed.variable(index, neuron));
        } else {
            out.real(state.state(index, neuron));
        }
    }

    private ByteWriter begin(Simulation simulation, int recorded, int neuron) {
        if (samples) {
            out.integer(simulation.sample()).character(',');
        }
        return out.integer(simulation.step()).bytes(names[recorded]).integer(neuron);
    }
}
