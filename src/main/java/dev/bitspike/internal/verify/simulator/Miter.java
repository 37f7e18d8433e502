package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.hdl.emit.VerilogEmitter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.ValueSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The design and its rule side by side, for a model checker, with one output that rises when they differ. A row takes two cycles, one with the clock low and one with it high, so that the design's outputs are read as the bench reads them, and any clocking has its true meaning.
 */
final class Miter {
    static final String TOP = "bitspike_miter";

    /** The module that holds the design alone. */
    static final String WRAPPER = "bitspike_design";

    /** Not the reference's usual name, since the design may be an edited copy of that. */
    private static final String RULE = "bitspike_miter_rule";

    private static final int WIDE = Long.SIZE + 1;

    private final Domain domain;
    private final Netlist netlist;
    private final PortMap map;
    private final int latency;
    private final List<VectorColumn> inputs;

    /** The rule's outputs, wide enough to show a state that leaves its type. */
    private final List<VectorColumn> results;

    Miter(Domain domain, PortMap map, int latency) {
        this.domain = domain;
        this.map = map;
        this.latency = latency;
        netlist = domain.netlist();
        HdlNames names = new HdlNames(netlist);
        inputs = IntStream.range(0, netlist.ports()).mapToObj(names::input).toList();
        results = netlist.outputs().stream()
                .map(output -> VectorColumn.of(
                        output.name(),
                        names.output(output, "").port(),
                        output.type().hull(netlist.ranges().of(output.slot())),
                        output.slot()))
                .toList();
    }

    /** The ports that are free in each row. */
    private List<VectorColumn> free() {
        return map.hasStatePorts()
                ? inputs
                : inputs.subList(0, netlist.ports() - netlist.states().size());
    }

    private static String bits(VectorColumn column) {
        return (column.signed() ? "signed " : "") + "[" + (column.bits() - 1) + ":0] ";
    }

    private static String number(long value) {
        return (value < 0 ? "-" : "") + WIDE + "'sd" + Long.toString(value).replace("-", "");
    }

    private static String signed(String signal, VectorColumn column) {
        return column.signed() ? signal : "$signed({1'b0, " + signal + "})";
    }

    private static String within(String value, Range range) {
        return "(" + value + " >= " + number(range.min()) + " && " + value + " <= " + number(range.max()) + ")";
    }

    private static String shown(VectorColumn column) {
        return SampledAdapter.shown(new Bus(column.port(), List.of(column)));
    }

    String text(DesignInstance instance) {
        List<VectorColumn> read =
                map.read().stream().map(PortMap.ReadSlice::column).toList();
        String ports = Stream.concat(
                        free().stream().map(VectorColumn::port), read.stream().map(Miter::shown))
                .map(name -> ", ." + name + "(" + name + ")")
                .collect(Collectors.joining());
        return VerilogEmitter.module(
                                netlist,
                                Stream.concat(inputs.stream(), results.stream()).toList())
                        .replace("module " + VerilogEmitter.MODULE + " ", "module " + RULE + " ")
                + "module " + WRAPPER + " (input clk_i, input " + SampledAdapter.RESET
                + free().stream()
                        .map(column -> ", input " + bits(column) + column.port())
                        .collect(Collectors.joining())
                + read.stream()
                        .map(column -> ", output " + bits(column) + shown(column))
                        .collect(Collectors.joining())
                + ");\n  wire valid_i = 1'b1;\n" + instance.verilog() + "endmodule\n"
                + "module " + TOP + " (input reset_free"
                + free().stream()
                        .map(column -> ", input " + bits(column) + column.port() + "_free")
                        .collect(Collectors.joining())
                + ", output bad);\n"
                + environment()
                + read.stream()
                        .map(column -> "  wire " + bits(column) + shown(column) + ";\n")
                        .collect(Collectors.joining())
                + "  " + WRAPPER + " design_under_proof (.clk_i(clk), ." + SampledAdapter.RESET + "(reset)" + ports
                + ");\n"
                + reference() + "endmodule\n";
    }

    /** A reset lasts as long as in a sequence. An input outside its range is replaced by one inside it. */
    private String environment() {
        StringBuilder text = new StringBuilder("  reg clk = 1'b0, reset_held = 1'b0;\n  reg [10:0] resets_left = "
                + (latency + 1) + ", since_reset = 0;\n");
        text.append("  wire starts_reset = resets_left == 0 && reset_free && 1'b"
                        + Bits.flag(map.has(PortMap.ByReset.class)) + ";\n")
                .append("  wire reset = clk ? reset_held : resets_left != 0 || starts_reset;\n")
                .append("  always @($global_clock) begin\n    clk <= !clk;\n    reset_held <= reset;\n")
                .append("    if (!clk) resets_left <= starts_reset ? " + latency
                        + " : resets_left - (resets_left != 0);\n")
                .append("    if (!clk) since_reset <= reset ? 0 : since_reset + (since_reset <= " + latency
                        + ");\n  end\n");
        for (VectorColumn column : free()) {
            String name = column.port();
            ValueSet values = domain.values(column.slot());
            String value = signed(name + "_free", column);
            String resting = number(values.floor(0));
            String legal = "("
                    + values.parts().stream().map(part -> within(value, part)).collect(Collectors.joining(" || "))
                    + ")";
            boolean keeps = !map.hasStatePorts() && netlist.port(column.slot()).role() == Port.Role.REGISTER;
            text.append("  reg " + bits(column) + name + "_held = 0;\n  wire " + bits(column) + name + " = clk"
                    + (keeps ? " || !reset" : "") + " ? " + name + "_held : " + legal
                    + (latency > 0 && !keeps ? " && !reset" : "") + " ? " + value + " : " + resting
                    + ";\n  always @($global_clock) " + name + "_held <= " + name + ";\n");
        }
        return text.toString();
    }

    private String reference() {
        StringBuilder text = new StringBuilder();
        List<String> wrong = new ArrayList<>();
        for (VectorColumn result : results) {
            Netlist.Output output = netlist.outputs().get(results.indexOf(result));
            String name = result.port();
            Optional<VectorColumn> read = map.read().stream()
                    .filter(wire -> wire.output().equals(output))
                    .map(PortMap.ReadSlice::column)
                    .findFirst();
            int late = read.isPresent() ? netlist.rule().latency().of(output.name()) : 0;
            String start = number(output.isState() ? netlist.constant(output.port()) : 0);
            text.append("  wire " + bits(result) + name + ";\n");
            for (int stage = 0; stage <= late; stage++) {
                text.append("  reg " + bits(result) + name + stage + " = " + start + ";\n  always @(posedge clk) "
                        + name + stage + " <= "
                        + (stage == 0 ? "reset ? " + start + " : " + signed(name, result) : name + (stage - 1))
                        + ";\n");
            }
            // A design with no clock meets the rule before its register, where the checker can match the two gate for
            // gate.
            String expected = signed(
                    (map.hasStatePorts() && !map.has(PortMap.ByClock.class) && late == 0) ? name : name + late, result);
            String inType = within(expected, output.type());
            // From a state on ports, a step that leaves a type is left out; from reset it is the rule's own error,
            // which the replay reports.
            read.ifPresent(column -> wrong.add("(since_reset > " + late + (map.hasStatePorts() ? " && " + inType : "")
                    + " && " + signed(shown(column), column) + " != " + expected + ")"));
            if (output.isState() && !map.hasStatePorts()) {
                wrong.add("!" + within(signed(name + 0, result), output.type()));
                text.append("  wire " + bits(inputs.get(output.port()))
                        + inputs.get(output.port()).port() + " = " + name + "0;\n");
            }
        }
        return text + "  " + RULE + " rule ("
                + Stream.concat(inputs.stream(), results.stream())
                        .map(column -> "." + column.port() + "(" + column.port() + ")")
                        .collect(Collectors.joining(", "))
                + ");\n  assign bad = clk && !reset && (" + String.join(" || ", wrong) + ");\n";
    }

    /** The rows of a counterexample that ABC wrote with names, as {@link #environment} applies them. Their values are not worked out. */
    List<SequenceRow> rows(String counterexample) {
        Map<String, Long> free = new HashMap<>();
        int frames = 0;
        for (MatchResult line : Pattern.compile("(?m)^(\\w+_free)(?:\\[(\\d+)])?@(\\d+)=([01])")
                .matcher(counterexample)
                .results()
                .toList()) {
            frames = Math.max(frames, Integer.parseInt(line.group(3)) + 1);
            free.merge(
                    line.group(1) + "@" + line.group(3),
                    Long.parseLong(line.group(4)) << (line.group(2) == null ? 0 : Integer.parseInt(line.group(2))),
                    (a, b) -> a | b);
        }
        List<SequenceRow> rows = new ArrayList<>();
        long[] values = netlist.start();
        int resetsLeft = latency + 1;
        for (int frame = 0; frame < frames; frame += 2) {
            resetsLeft = resetsLeft == 0
                            && free.getOrDefault("reset_free@" + frame, 0L) == 1
                            && map.has(PortMap.ByReset.class)
                    ? latency + 1
                    : resetsLeft;
            boolean reset = resetsLeft > 0;
            resetsLeft -= reset ? 1 : 0;
            for (VectorColumn column : free()) {
                boolean keeps =
                        !map.hasStatePorts() && netlist.port(column.slot()).role() == Port.Role.REGISTER;
                long value = Bits.wrap(
                        free.getOrDefault(column.port() + "_free@" + frame, 0L), column.bits(), column.signed());
                boolean taken = domain.values(column.slot()).contains(value) && !(latency > 0 && !keeps && reset);
                values[column.slot()] = keeps && !reset
                        ? values[column.slot()]
                        : taken ? value : domain.values(column.slot()).floor(0);
            }
            rows.add(new SequenceRow(reset, values.clone()));
        }
        return rows;
    }

    /** What a proof takes for granted, in sentences. */
    List<String> assumptions() {
        String ranges = free().stream()
                .map(column -> column.name() + " in "
                        + domain.values(column.slot()).text().replace(":", " ... "))
                .collect(Collectors.joining(", "));
        List<String> lines = new ArrayList<>(ranges.isEmpty() ? List.of() : List.of(ranges));
        lines.add(
                map.has(PortMap.ByReset.class)
                        ? "the design starts with " + Prover.RESET_CYCLES + " cycles of reset"
                                + (latency == 0
                                        ? ""
                                        : ", and a later reset lasts " + (latency + 1) + " with the inputs at rest")
                        : "the design starts from its initial values");
        if (!map.hasStatePorts() && !netlist.rule().ports(Port.Role.REGISTER).isEmpty()) {
            lines.add("registers change only during a reset");
        }
        if (map.has(PortMap.ByTie.class)) {
            lines.add("the tied inputs never change");
        }
        return lines;
    }
}
