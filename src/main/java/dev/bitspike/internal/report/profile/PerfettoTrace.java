package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.StepCost;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.rtlcore.Phase;
import java.io.OutputStream;

/** A run in the Trace Event format, which Perfetto opens: steps back to back, each with its phases summed inside it, counters, and a track for each core of a mesh. */
public final class PerfettoTrace implements StepWriter {
    private static final double NANOSECONDS = 1e9;

    private final ByteWriter out;
    private final Target target;
    private final boolean samples;
    private double elapsed;
    private int namedCores;

    public PerfettoTrace(OutputStream stream, Target target, boolean samples) {
        this.target = target;
        this.samples = samples;
        String title = target.name() + (Double.isNaN(target.seconds(1)) ? " (no clock: a cycle is drawn as 1 ns)" : "");
        out = new ByteWriter(stream)
                .text("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n")
                .text(name("process_name", 1, title))
                .text(",\n")
                .text(name("thread_name", 1, "steps"));
    }

    private static String name(String kind, int track, String name) {
        return Json.compact(event -> event.put("ph", "M")
                .put("pid", 1)
                .put("tid", track)
                .put("name", kind)
                .object("args", args -> args.put("name", name)));
    }

    @Override
    public void accept(StepCost cost) {
        double end = elapsed + cost.duration();
        slice(1, (samples ? "sample " + cost.sample() + " " : "") + "step " + cost.step(), elapsed, end);
        double at = elapsed;
        for (Phase phase : Phase.ALL) {
            double next = Math.min(end, at + cost.duration(phase));
            slice(1, phase.label(), at, next);
            at = next;
        }
        for (int core = 0; core < cost.cores(); core++) {
            if (core == namedCores) {
                out.text(",\n").text(name("thread_name", 2 + namedCores++, "core " + core));
            }
            slice(2 + core, "busy", elapsed, Math.min(end, elapsed + cost.coreTime(core)));
        }
        counter("spikes", (double) cost.count(Event.SPIKE));
        counter("synaptic ops", (double) cost.count(Event.SYNAPTIC_OP));
        counter("queue depth", (double) cost.queued());
        counter("energy (pJ)", cost.energy() * 1e12);
        elapsed = end;
    }

    /** Ends are rounded, not lengths, so that slices nest exactly. */
    private void slice(int track, String name, double from, double to) {
        long length = nanoseconds(to) - nanoseconds(from);
        if (length > 0) {
            begin('X', track, name, from).text(",\"dur\":");
            microseconds(length).character('}');
        }
    }

    private void counter(String name, double value) {
        if (!Double.isNaN(value)) {
            begin('C', 1, name, elapsed)
                    .text(",\"args\":{\"value\":")
                    .real(value)
                    .text("}}");
        }
    }

    private ByteWriter begin(char kind, int track, String name, double at) {
        out.text(",\n{\"ph\":\"")
                .character(kind)
                .text("\",\"pid\":1,\"tid\":")
                .integer(track)
                .text(",\"name\":\"")
                .text(name)
                .text("\",\"ts\":");
        return microseconds(nanoseconds(at));
    }

    private long nanoseconds(double duration) {
        double seconds = target.seconds(duration);
        return Math.round(Double.isNaN(seconds) ? duration : seconds * NANOSECONDS);
    }

    private ByteWriter microseconds(long nanoseconds) {
        return out.integer(nanoseconds / 1000)
                .character('.')
                .integer(nanoseconds / 100 % 10)
                .integer(nanoseconds / 10 % 10)
                .integer(nanoseconds % 10);
    }

    @Override
    public void close() {
        out.text("\n]}\n").close();
    }
}
