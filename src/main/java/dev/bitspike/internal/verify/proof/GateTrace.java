package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.check.Readings;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.trace.TraceRow;
import dev.bitspike.internal.verify.trace.TraceSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the synthesized design shows in the steps of a {@link Miter}, read as {@link SampledAdapter} reads it. */
record GateTrace(Netlist netlist, PortMap map, List<Miter.MiterStep> steps, List<SequenceRow> rows)
        implements TraceSource {
    /** Works out the rule's values in each step. */
    static GateTrace of(MiterPorts ports, PortMap map, List<Miter.MiterStep> steps) {
        Netlist netlist = ports.netlist();
        List<SequenceRow> rows = new ArrayList<>();
        long[] values = netlist.start();
        for (Miter.MiterStep step : steps) {
            ports.free()
                    .forEach(column ->
                            values[column.slot()] = Words.value(step.ports().get(column.slot()), column.signed()));
            boolean reset = step.reset() == Aig.TRUE;
            if (!reset && !netlist.staysInTypes(netlist.evaluate(values)) && !map.hasStatePorts()) {
                throw netlist.leavesType(values, "in a sequence from reset that the model checker found");
            }
            rows.add(new SequenceRow(reset, values.clone()));
            if (reset) {
                netlist.restart(values);
            } else {
                netlist.advance(values);
            }
        }
        return new GateTrace(netlist, map, steps, rows);
    }

    /** The rows as a bench takes them. A design with no reset is not clocked in those that start a sequence. */
    List<SequenceRow> benchRows() {
        return Stream.concat(
                        Collections.nCopies(
                                waitingRows(), new SequenceRow(true, rows.get(0).values()))
                                .stream(),
                        rows.stream().filter(this::isTaken))
                .toList();
    }

    private int waitingRows() {
        return map.waitsForFirstStep() ? map.latency() + 1 : 0;
    }

    private boolean isTaken(SequenceRow row) {
        return row.reset() || netlist.staysInTypes(row.values());
    }

    @Override
    public String name() {
        return "the synthesized design";
    }

    @Override
    public List<Netlist.Output> shown() {
        return map.read().stream().map(PortMap.ReadSlice::output).toList();
    }

    @Override
    public boolean standsAlone() {
        return map.hasStatePorts();
    }

    @Override
    public Remarks read(Predicate<TraceRow> sink) {
        // A row that stands alone carries its own answer, however late that comes.
        int late = standsAlone() ? map.latency() : 0;
        boolean wanted = true;
        for (int at = 0; wanted && at + late < rows.size(); at++) {
            SequenceRow row = rows.get(at);
            wanted = !isTaken(row)
                    || sink.test(new TraceRow(
                            at + waitingRows(),
                            0,
                            row.reset(),
                            Arrays.copyOf(row.values(), steps.get(at).ports().size()),
                            readings(at + late)));
        }
        return Remarks.NONE;
    }

    private Readings readings(int at) {
        Readings readings = new Readings(map.read().size());
        boolean stepFollows = at + 1 < rows.size() && !rows.get(at + 1).reset();
        for (int k = 0; k < map.read().size(); k++) {
            PortMap.ReadSlice wire = map.read().get(k);
            List<int[]> seen = map.readTime(wire) == SampledAdapter.ReadTime.BEFORE_EDGE
                    ? steps.get(at).before()
                    : stepFollows ? steps.get(at + 1).before() : steps.get(at).after();
            readings.set(
                    k, OptionalLong.of(Words.value(seen.get(k), wire.column().signed())));
        }
        return readings;
    }
}
