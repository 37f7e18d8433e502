package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RuleLine;
import java.util.List;
import java.util.stream.Collectors;

/** A rule as a combinational Verilog-2005 module. */
public final class VerilogEmitter extends RuleEmitter {
    public static final String MODULE = "bitspike_rule";

    /** One bit more than any term needs, for the offsets inside a wrap or a rounding. */
    private final int width;

    private VerilogEmitter(Netlist netlist) {
        super(netlist);
        width = netlist.ranges().signedBits() + 1;
    }

    public static String module(Netlist netlist, List<VectorColumn> columns) {
        return new VerilogEmitter(netlist).module(Bus.of(columns));
    }

    @Override
    String literal(long value) {
        return (value < 0 ? "-" : "") + width + "'sd" + Long.toString(value).replace("-", "");
    }

    @Override
    String operator(Op op) {
        return switch (op) {
            case NOT -> "!";
            case AND -> "&&";
            case OR -> "||";
            case SHIFT_LEFT -> "<<<";
            case SHIFT_RIGHT -> ">>>";
            case NEGATE, ADD, SUBTRACT, MULTIPLY -> op.symbol();
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> op.symbol();
            case PORT, CONSTANT, COPY, SELECT, ABS, MIN, MAX, WRAP, SAT -> "";
            case ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST -> "";
        };
    }

    @Override
    String select(String condition, String ifTrue, String ifFalse) {
        return condition + " ? " + ifTrue + " : " + ifFalse;
    }

    @Override
    String amount(Expr places) {
        return places instanceof Expr.Literal literal
                ? "7'd" + Math.max(0, Math.min(literal.value(), width - 1))
                : call("amount", number(places));
    }

    private String module(List<Bus> buses) {
        StringBuilder body = new StringBuilder();
        netlist.rule()
                .constants()
                .forEach((name, value) ->
                        body.append("  localparam signed [W-1:0] " + names.of(name) + " = " + literal(value) + ";\n"));
        buses.stream()
                .filter(bus -> !bus.isOutput())
                .forEach(bus -> bus.parts().forEach(column -> body.append(widened(bus, column))));
        body.append('\n');
        for (RuleLine line : netlist.rule().lines()) {
            body.append(comments(line, "  // "))
                    .append(
                            isFlag(line.name())
                                    ? "  wire " + names.of(line.name()) + " = " + value(line) + ";\n"
                                    : "  wire signed [W-1:0] " + names.of(line.name()) + " = " + value(line) + ";  // "
                                            + range(line) + "\n");
        }
        body.append('\n');
        buses.stream()
                .filter(Bus::isOutput)
                .forEach(bus -> bus.parts()
                        .forEach(column ->
                                body.append("  assign " + slice(bus, column) + " = " + narrowed(column) + ";\n")));
        return heading("// ")
                + "// Every value is W bits wide, which holds them all exactly; synthesis removes the bits that are not needed.\n"
                + "`default_nettype none\nmodule " + MODULE + " (\n"
                + buses.stream().map(VerilogEmitter::declaration).collect(Collectors.joining(",\n"))
                + "\n);\n  localparam integer W = " + width + ";\n\n"
                + functions("functions.v").indent(2).replaceAll("(?m)^ +$", "") + "\n" + body
                + "  wire unused = ^{" + String.join(", ", unread()) + "};\nendmodule\n`default_nettype wire\n";
    }

    static String declaration(Bus bus) {
        return "    " + (bus.isOutput() ? "output" : "input ") + " wire "
                + (bus.parts().size() == 1 && bus.parts().get(0).signed() ? "signed " : "") + "[" + (bus.bits() - 1)
                + ":0] " + bus.port();
    }

    private static String slice(Bus bus, VectorColumn column) {
        int low = bus.offset(column);
        return bus.port() + (bus.parts().size() == 1 ? "" : "[" + (low + column.bits() - 1) + ":" + low + "]");
    }

    private String widened(Bus bus, VectorColumn column) {
        String fill = column.signed() ? bus.port() + "[" + (bus.offset(column) + column.bits() - 1) + "]" : "1'b0";
        return "  wire signed [W-1:0] " + names.of(netlist.term(column.slot()).name()) + " = {{"
                + (width - column.bits()) + "{" + fill + "}}, " + slice(bus, column) + "};\n";
    }

    private String narrowed(VectorColumn column) {
        String name = netlist.term(column.slot()).name();
        if (!isFlag(name)) {
            return names.of(name) + "[" + (column.bits() - 1) + ":0]";
        }
        return column.bits() == 1 ? names.of(name) : "{" + (column.bits() - 1) + "'d0, " + names.of(name) + "}";
    }
}
