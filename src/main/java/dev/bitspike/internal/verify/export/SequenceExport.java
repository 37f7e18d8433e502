package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.StatefulReference;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.sequence.Reachability;
import dev.bitspike.internal.verify.sequence.SequenceBuilder;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.FixedPorts;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a sequence from reset with its bench. */
public final class SequenceExport {
    public static final String NAME = "sequence";

    private static final String FILE = NAME + ".csv";

    private SequenceExport() {}

    public static ExportResult write(
            ExportResult.Subject subject, UnitRequest shape, List<String> observed, int rows, Folder folder) {
        UnitUnderTest unit = subject.unit(shape);
        Netlist netlist = unit.netlist();
        SequenceRequest request =
                new SequenceRequest(SequenceRequest.outputs(netlist, observed), rows, shape.seed(), true);
        HdlNames names = new HdlNames(netlist);
        List<VectorColumn> columns = columns(
                netlist,
                request.observed().stream()
                        .map(output -> names.output(output, ""))
                        .toList());
        Bench bench = new Bench(
                unit.domain(),
                columns,
                StatefulReference.of(netlist, columns),
                Optional.of(netlist.rule().latency()),
                evidence -> {});
        SequenceBuilder.BuiltSequence sequence = build(unit, shape, request);
        ExportManifest manifest = new ExportManifest(folder);
        writeRows(bench, netlist, sequence.rows(), manifest);
        bench.writeShared(manifest);
        return manifest.finish(
                result(subject, unit.domain(), shape.fixedIn(unit), request, sequence), Map.of(NAME, bench));
    }

    public static SequenceBuilder.BuiltSequence build(UnitUnderTest unit, UnitRequest shape, SequenceRequest request) {
        for (Netlist.Output state : unit.netlist().states()) {
            if (shape.fixedIn(unit).byColumn().containsKey(state.name())) {
                throw new BadInput("--fix " + state.name()
                        + ": in a sequence a state follows from the inputs. Fix an input or a register.");
            }
        }
        return SequenceBuilder.build(unit.domain(), request);
    }

    public static ExportResult result(
            ExportResult.Subject subject,
            Domain domain,
            FixedPorts fixed,
            SequenceRequest request,
            SequenceBuilder.BuiltSequence sequence) {
        return new ExportResult(
                subject,
                new ExportResult.FromReset(
                        request,
                        sequence.rows().stream().filter(SequenceRow::reset).count()
                                / (request.latency(domain.netlist()) + 1),
                        fixed,
                        Reachability.describe(domain, sequence.reachable()),
                        Reachability.unreachable(domain, sequence.reachable())),
                List.of(VectorSet.directed(NAME, "", FILE, sequence.rows().size(), sequence.coverageReport())));
    }

    /** The step and the reset, which follow the rule's terms in a row, then the inputs, the registers and the observed outputs. */
    public static List<VectorColumn> columns(Netlist netlist, List<VectorColumn> outputs) {
        HdlNames names = new HdlNames(netlist);
        return Stream.of(
                        Stream.of(
                                new VectorColumn("step", "", Integer.SIZE, false, netlist.size()),
                                new VectorColumn("reset", "reset_i", 1, false, netlist.size() + 1)),
                        IntStream.range(0, netlist.ports() - netlist.states().size())
                                .mapToObj(names::input),
                        outputs.stream())
                .flatMap(part -> part)
                .toList();
    }

    /** Each output is written as late as the device shows it, and as 0 where it is not compared. */
    public static void writeRows(Bench bench, Netlist netlist, List<SequenceRow> rows, Folder folder) {
        SetWriter writer = new SetWriter(bench, folder, FILE, "");
        int sinceReset = 0;
        for (int index = 0; index < rows.size(); index++) {
            SequenceRow row = rows.get(index);
            sinceReset = row.reset() ? 0 : sinceReset + 1;
            long[] values = Arrays.copyOf(row.values(), netlist.size() + 2);
            values[netlist.size()] = index;
            values[netlist.size() + 1] = Bits.flag(row.reset());
            for (Netlist.Output output : netlist.outputs()) {
                int late = netlist.rule().latency().of(output.name());
                values[output.slot()] =
                        sinceReset > late ? rows.get(index - late).values()[output.slot()] : 0;
            }
            writer.add(values);
        }
        writer.finish();
    }
}
