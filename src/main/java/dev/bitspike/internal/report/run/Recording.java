package dev.bitspike.internal.report.run;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs a model into trace and spike files. Samples run side by side when each one's rows are few enough to wait in memory for their turn. */
public final class Recording {
    private static final long MOST_WAITING_ROWS = 1 << 20;

    private Recording() {}

    /** Closes the files. {@code others} see every sample in order, on one thread; {@code progress} may be called from any. */
    public static Totals run(
            Run run,
            Engine engine,
            int[] populations,
            List<String> states,
            Map<TraceWriter.Form, OutputStream> files,
            List<Observer> others,
            Observer progress) {
        Map<TraceWriter.Form, ByteWriter> writers = new EnumMap<>(TraceWriter.Form.class);
        files.forEach(
                (form, file) -> writers.put(form, new ByteWriter(file).text(TraceWriter.header(form, run, states))));
        long rows = files.isEmpty()
                ? 0
                : Arrays.stream(populations)
                                .mapToLong(
                                        p -> run.network().populations().get(p).size())
                                .sum()
                        * run.steps();
        Totals totals;
        if (run.samples() > 1 && run.execution().threads() > 1 && others.isEmpty() && rows <= MOST_WAITING_ROWS) {
            totals = Runner.runSamples(
                    run,
                    engine,
                    run.samples(),
                    sample -> new Waiting(run, populations, states, writers.keySet(), progress),
                    sample -> sample.rows.forEach(
                            (form, text) -> requireNonNull(writers.get(form)).bytes(text.toByteArray())));
        } else {
            List<Observer> observers = new ArrayList<>(others);
            writers.forEach((form, out) -> observers.add(new TraceWriter(form, run, populations, states, out)));
            observers.add(progress);
            totals = Runner.run(run, engine, observers);
        }
        writers.values().forEach(ByteWriter::close);
        return totals;
    }

    /** The rows of one sample. */
    private static final class Waiting implements Observer {
        private final Map<TraceWriter.Form, ByteArrayOutputStream> rows = new EnumMap<>(TraceWriter.Form.class);
        private final List<ByteWriter> writers = new ArrayList<>();
        private final List<Observer> observers = new ArrayList<>();

        Waiting(Run run, int[] populations, List<String> states, Set<TraceWriter.Form> forms, Observer progress) {
            for (TraceWriter.Form form : forms) {
                ByteWriter out = new ByteWriter(rows.computeIfAbsent(form, each -> new ByteArrayOutputStream()));
                writers.add(out);
                observers.add(new TraceWriter(form, run, populations, states, out));
            }
            observers.add(progress);
        }

        @Override
        public void step(Simulation simulation) {
            for (Observer observer : observers) {
                observer.step(simulation);
            }
        }

        @Override
        public void endSample(Simulation simulation) {
            writers.forEach(ByteWriter::close);
        }
    }
}
