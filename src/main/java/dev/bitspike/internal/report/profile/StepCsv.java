package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.StepCost;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.support.Names;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Costs as CSV, in cycles, seconds and joules. A cell is empty where the table cannot fill it. */
public final class StepCsv implements StepWriter {
    private static final List<Event> COUNTS = List.of(
            Event.INPUT_EVENT,
            Event.SPIKE,
            Event.SYNAPTIC_OP,
            Event.ACTIVE_NEURON,
            Event.IDLE_NEURON,
            Event.MESSAGE_OUT,
            Event.HOP_EAST_WEST,
            Event.HOP_NORTH_SOUTH);

    private final ByteWriter out;
    private final boolean samples;
    private final @Nullable Target target;
    private final List<Event> counts;

    private StepCsv(OutputStream stream, boolean samples, @Nullable Target target) {
        out = new ByteWriter(stream).text(samples ? "sample,step" : "step");
        this.samples = samples;
        this.target = target;
        counts = COUNTS.stream()
                .filter(event -> target != null && !(event.needsMesh() && target.isClocked()))
                .toList();
    }

    /** A row for each step. */
    public static StepWriter bySteps(OutputStream stream, Target target, boolean samples) {
        StepCsv csv = new StepCsv(stream, samples, target);
        csv.out.text(",cycles,time,energy");
        Phase.ALL.forEach(phase -> csv.out.text("," + Names.key(phase)));
        csv.out.text(",queue_depth");
        csv.counts.forEach(event -> csv.out.text("," + event.countKey()));
        csv.out.character('\n');
        return csv;
    }

    /** A row for each core of a mesh in each step. */
    public static StepWriter byCores(OutputStream stream, boolean samples) {
        StepCsv csv = new StepCsv(stream, samples, null);
        csv.out.text(",core,time,energy\n");
        return csv;
    }

    @Override
    public void accept(StepCost cost) {
        if (target == null) {
            for (int core = 0; core < cost.cores(); core++) {
                begin(cost)
                        .cell(core)
                        .cell(cost.coreTime(core))
                        .cell(cost.coreEnergy(core))
                        .out
                        .character('\n');
            }
            return;
        }
        begin(cost)
                .cell(target.isClocked() ? cost.duration() : Double.NaN)
                .cell(target.seconds(cost.duration()))
                .cell(cost.energy());
        for (Phase phase : Phase.ALL) {
            cell(cost.duration(phase));
        }
        out.character(',').integer(cost.queued());
        for (Event event : counts) {
            out.character(',').integer(cost.count(event));
        }
        out.character('\n');
    }

    private StepCsv begin(StepCost cost) {
        if (samples) {
            out.integer(cost.sample()).character(',');
        }
        out.integer(cost.step());
        return this;
    }

    private StepCsv cell(double value) {
        out.character(',');
        if (!Double.isNaN(value)) {
            out.real(value);
        }
        return this;
    }

    @Override
    public void close() {
        out.close();
    }
}
