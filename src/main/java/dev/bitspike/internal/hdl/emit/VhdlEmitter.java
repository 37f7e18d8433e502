package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RuleLine;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** A rule as a combinational VHDL-2008 entity. */
public final class VhdlEmitter extends RuleEmitter {
    private final int width;

    private VhdlEmitter(Netlist netlist) {
        super(netlist);
        width = netlist.ranges().signedBits() + 1;
    }

    public static String entity(Netlist netlist, List<VectorColumn> columns) {
        return new VhdlEmitter(netlist).entity(Bus.of(columns));
    }

    @Override
    String literal(long value) {
        if (Math.abs((double) value) <= Integer.MAX_VALUE) {
            return call("n", Long.toString(value));
        }
        return "resize(signed'(x\"" + HexFormat.of().toHexDigits(value) + "\"), W)";
    }

    @Override
    String operator(Op op) {
        return switch (op) {
            case NOT -> "not ";
            case EQUAL -> "=";
            case NOT_EQUAL -> "/=";
            case AND, OR, ADD, SUBTRACT, NEGATE -> op.symbol();
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> op.symbol();
            case PORT, CONSTANT, COPY, SELECT, ABS, MIN, MAX, WRAP, SAT, MULTIPLY, SHIFT_LEFT -> "";
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST -> "";
        };
    }

    @Override
    String select(String condition, String ifTrue, String ifFalse) {
        return call("pick", condition, ifTrue, ifFalse);
    }

    @Override
    boolean selectsByCall() {
        return true;
    }

    @Override
    String amount(Expr places) {
        return places instanceof Expr.Literal literal
                ? Long.toString(Math.max(0, Math.min(literal.value(), width)))
                : call("amount", number(places));
    }

    private String entity(List<Bus> buses) {
        StringBuilder declarations = new StringBuilder();
        netlist.rule()
                .constants()
                .forEach((name, value) ->
                        declarations.append("  constant " + names.of(name) + " : word := " + literal(value) + ";\n"));
        StringBuilder variables = new StringBuilder();
        StringBuilder body = new StringBuilder();
        buses.stream()
                .filter(bus -> !bus.isOutput())
                .forEach(bus -> bus.parts().forEach(column -> {
                    String name = names.of(netlist.term(column.slot()).name());
                    variables.append("    variable " + name + " : word;\n");
                    body.append("    " + name + " := "
                            + (column.signed()
                                    ? "resize(signed(" + slice(bus, column) + "), W)"
                                    : "signed(resize(unsigned(" + slice(bus, column) + "), W))")
                            + ";\n");
                }));
        body.append('\n');
        for (RuleLine line : netlist.rule().lines()) {
            String name = names.of(line.name());
            variables.append("    variable " + name
                    + (isFlag(line.name()) ? " : boolean;\n" : " : word;  -- " + range(line) + "\n"));
            body.append(comments(line, "    -- ")).append("    " + name + " := " + value(line) + ";\n");
        }
        body.append('\n');
        buses.stream()
                .filter(Bus::isOutput)
                .forEach(bus -> bus.parts().forEach(column -> {
                    String value =
                            number(new Expr.Name(netlist.term(column.slot()).name()));
                    body.append("    " + slice(bus, column) + " <= "
                            + (bus.isScalar()
                                    ? value + "(0)"
                                    : "std_ulogic_vector(" + value + "(" + (column.bits() - 1) + " downto 0))")
                            + ";\n");
                }));

        return heading("-- ")
                + "-- Every value is W bits wide, which holds them all exactly; synthesis removes the bits that are not needed.\n"
                + "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\nentity "
                + VerilogEmitter.MODULE + " is\n  port (\n"
                + buses.stream().map(VhdlEmitter::declaration).collect(Collectors.joining(";\n"))
                + ");\nend entity;\n\narchitecture rtl of " + VerilogEmitter.MODULE + " is\n  constant W : positive := "
                + width
                + ";\n  subtype word is signed(W - 1 downto 0);\n\n"
                + functions("functions.vhd").indent(2).replaceAll("(?m)^ +$", "") + "\n" + declarations
                + "begin\n  process (all)\n" + variables + "  begin\n" + body + "  end process;\nend architecture;\n";
    }

    static String declaration(Bus bus) {
        return declaration(bus, Integer.toString(bus.bits() - 1));
    }

    static String declaration(Bus bus, String top) {
        return "    " + bus.port() + " : " + (bus.isOutput() ? "out" : "in ")
                + (bus.isScalar() ? " std_ulogic" : " std_ulogic_vector(" + top + " downto 0)");
    }

    public static String slice(Bus bus, VectorColumn column) {
        int low = bus.offset(column);
        return bus.port() + (bus.parts().size() == 1 ? "" : "(" + (low + column.bits() - 1) + " downto " + low + ")");
    }
}
