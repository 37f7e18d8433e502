package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.VerilogEmitter;
import dev.bitspike.internal.rule.Netlist;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ports of the rule's module in a proof.
 *
 * @param inputs one for each port of the rule
 * @param results one for each output, wide enough to show a state that leaves its type
 * @param free the inputs that each row gives; the rest are states that the rule keeps
 */
record MiterPorts(Netlist netlist, List<VectorColumn> inputs, List<VectorColumn> results, List<VectorColumn> free) {
    static MiterPorts of(Netlist netlist, boolean hasStatePorts) {
        HdlNames names = new HdlNames(netlist);
        List<VectorColumn> inputs =
                IntStream.range(0, netlist.ports()).mapToObj(names::input).toList();
        return new MiterPorts(
                netlist,
                inputs,
                netlist.outputs().stream()
                        .map(output -> VectorColumn.of(
                                output.name(),
                                names.output(output, "").port(),
                                output.type().hull(netlist.ranges().of(output.slot())),
                                output.slot()))
                        .toList(),
                hasStatePorts
                        ? inputs
                        : inputs.subList(0, netlist.ports() - netlist.states().size()));
    }

    String ruleModule() {
        return VerilogEmitter.module(
                netlist, Stream.concat(inputs.stream(), results.stream()).toList());
    }
}
