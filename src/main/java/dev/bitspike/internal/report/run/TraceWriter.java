package dev.bitspike.internal.report.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;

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

    /** {@code populations} are indices, in the model's order. */
    public TraceWriter(Form form, Run run, int[] populations, ByteWriter out) {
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

    public static String header(Form form, Run run) {
        return (run.hasSamples() ? "sample," : "") + "step,population,neuron"
                + (form == Form.TRACE ? ",u,v,spike\n" : "\n");
    }

    @Override
    public void step(Simulation simulation) {
        for (int k = 0; k < populations.length; k++) {
            if (form == Form.SPIKES) {
                Events spikes = simulation.spikes(populations[k]);
                for (int event = 0; event < spikes.count(); event++) {
                    begin(simulation, k, spikes.index(event)).character('\n');
                }
                continue;
            }
            NeuronState cells = simulation.state(populations[k]);
            for (int i = 0,
                            size =
                                    simulation
                                            .network()
                                            .populations()
                                            .get(populations[k])
                                            .size();
                    i < size;
                    i++) {
                ByteWriter row = begin(simulation, k, i).character(',');
                if (cells instanceof FixedState fixed) {
                    row.integer(fixed.exactU(i))
                            .character(',')
                            .integer(fixed.exactV(i))
                            .character(',')
                            .integer(fixed.exactSpike(i));
                } else {
                    row.real(cells.u(i))
                            .character(',')
                            .real(cells.v(i))
                            .character(',')
                            .real(cells.spike(i));
                }
                row.character('\n');
            }
        }
    }

    private ByteWriter begin(Simulation simulation, int recorded, int neuron) {
        if (samples) {
            out.integer(simulation.sample()).character(',');
        }
        return out.integer(simulation.step()).bytes(names[recorded]).integer(neuron);
    }
}
