package dev.bitspike.internal.verify;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.ReferenceDesign;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.export.Bench;
import dev.bitspike.internal.verify.export.SequenceExport;
import dev.bitspike.internal.verify.export.UnitExport;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.simulator.DesignRunner;
import dev.bitspike.internal.verify.simulator.Workspace;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A design in its bench, wired in one way and run in one simulator. */
record DesignBench(VerifyRequest request, Workspace workspace, UnitUnderTest unit, DesignRunner runner, PortMap map) {
    /** The folder of the main vectors. */
    static final String MAIN = ".";

    static DesignBench of(VerifyRequest request, Workspace workspace) {
        UnitUnderTest unit = request.shape().unit(request.rule());
        DesignRunner runner = new DesignRunner(
                workspace,
                request.sources(),
                request.top(),
                request.parameters(),
                request.simulator(),
                request.timeout());
        return new DesignBench(
                request,
                workspace,
                unit,
                runner,
                new PortMap(request.top(), runner.ports(), unit.domain(), request.ports()));
    }

    DesignBench with(DesignRunner other) {
        return new DesignBench(request, workspace, unit, other, map);
    }

    DesignBench with(PortChoices choices) {
        return new DesignBench(
                request, workspace, unit, runner, new PortMap(request.top(), runner.ports(), unit.domain(), choices));
    }

    DesignInstance instance() {
        return new DesignInstance(map, request.parameters());
    }

    private List<VectorColumn> columns() {
        List<VectorColumn> outputs =
                map.read().stream().map(PortMap.ReadSlice::column).toList();
        return map.hasStatePorts()
                ? Stream.concat(unit.columns().stream().filter(column -> !column.isOutput()), outputs.stream())
                        .toList()
                : SequenceExport.columns(unit.netlist(), outputs);
    }

    private String adapterFile() {
        return request.sources().isVhdl() ? "adapter.vhd" : "adapter.v";
    }

    private String adapter(UnaryOperator<SampledAdapter.ReadTime> readTime) {
        return instance()
                .adapter(
                        new SampledAdapter(
                                columns(),
                                map.hasStatePorts() ? map.latency() : 0,
                                map.read().stream()
                                        .collect(Collectors.toMap(
                                                wire -> wire.column().name(),
                                                wire -> readTime.apply(map.readTime(wire))))),
                        request.sources().isVhdl());
    }

    Bench files() {
        return new Bench(
                unit.domain(),
                columns(),
                new ReferenceDesign(Map.of(), Map.of(), Map.of(adapterFile(), adapter(time -> time))),
                Optional.of(unit.netlist().rule().latency()).filter(each -> !map.hasStatePorts()),
                map::describe);
    }

    /** Rows that stand alone have no resets. */
    void write(List<SequenceRow> rows, Folder folder) {
        if (map.hasStatePorts()) {
            UnitExport.writeSteps(
                    files(), rows.stream().map(SequenceRow::values).toList(), folder);
        } else {
            SequenceExport.writeRows(files(), unit.netlist(), rows, folder);
        }
    }

    /** Runs the vectors in a folder of the workspace. */
    RuleCheck run(String set) {
        return run(set, time -> time, Optional.empty());
    }

    RuleCheck run(String set, UnaryOperator<SampledAdapter.ReadTime> readTime, Optional<String> waves) {
        workspace.write(adapterFile(), adapter(readTime));
        return runner.run(set, unit.netlist(), map.hasStatePorts(), waves);
    }
}
