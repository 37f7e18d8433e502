package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A rule as a golden model in one C file, and the SystemVerilog import of it. */
public final class CEmitter extends RuleEmitter {
    private static final String FUNCTION = "bitspike_step";

    private static final String CONTRACT = """
            // The function keeps no state: give each state's output back as its input in the next step.
            // It returns 0, or 1 if an input or a next state is outside its type.
            """;

    private final List<VectorColumn> columns;

    private CEmitter(Netlist netlist) {
        super(netlist);
        columns = names.columns();
    }

    public static String source(Netlist netlist) {
        return new CEmitter(netlist).source();
    }

    public static String dpi(Netlist netlist) {
        CEmitter emitter = new CEmitter(netlist);
        return emitter.heading("// ") + CONTRACT + emitter.dpi();
    }

    @Override
    String literal(long value) {
        return value == Long.MIN_VALUE ? "LLONG_MIN" : value + "LL";
    }

    @Override
    String operator(Op op) {
        return switch (op) {
            case NOT -> "!";
            case AND -> "&&";
            case OR -> "||";
            // C leaves the shifts of negative values, and long shifts, undefined or to the compiler.
            case SHIFT_LEFT, SHIFT_RIGHT -> "";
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

    private String dpi() {
        return netlist.rule().ports(Port.Role.STATE).stream()
                        .map(state ->
                                "localparam longint " + names.stem(state.name()).toUpperCase(Locale.ROOT) + "_START = "
                                        + (state.start() < 0 ? "-" : "") + "64'sd"
                                        + Long.toString(state.start()).replace("-", "") + ";\n")
                        .collect(Collectors.joining())
                + "import \"DPI-C\" function int " + FUNCTION + "(\n"
                + columns.stream()
                        .map(column -> "    " + (column.isOutput() ? "output" : "input ") + " longint " + column.port())
                        .collect(Collectors.joining(",\n"))
                + ");\n";
    }

    private String source() {
        StringBuilder body = new StringBuilder();
        netlist.rule().constants().forEach((name, value) -> body.append(declaration(name, literal(value))));
        for (VectorColumn column : columns.subList(0, netlist.ports())) {
            body.append(check(column.port(), netlist.port(column.slot()).type()))
                    .append(declaration(column.name(), column.port()));
        }
        body.append('\n');
        netlist.rule()
                .lines()
                .forEach(line -> body.append(comments(line, "  // ")).append(declaration(line.name(), value(line))));
        body.append('\n');
        columns.stream()
                .filter(VectorColumn::isOutput)
                .forEach(column -> body.append("  *" + column.port() + " = "
                        + names.of(netlist.term(column.slot()).name()) + ";\n"));
        netlist.checkedStates().forEach(state -> body.append(check(names.of(state.name() + Rule.PRIME), state.type())));
        unread().forEach(name -> body.append("  (void)" + name + ";\n"));
        if (called.stream().anyMatch(function -> function.startsWith("round"))) {
            called.add("round_floor");
        }
        return heading("// ") + CONTRACT + "// In SystemVerilog:\n" + dpi().replaceAll("(?m)^", "//   ")
                + "#include <limits.h>\n\n" + functions("functions.c")
                + "\n#ifdef __cplusplus\nextern \"C\"\n#endif\nint " + FUNCTION + "(\n"
                + columns.stream()
                        .map(column -> "    long long " + (column.isOutput() ? "*" : "") + column.port())
                        .collect(Collectors.joining(",\n"))
                + ") {\n" + body + "  return 0;\n}\n";
    }

    private String declaration(String name, String value) {
        return "  const " + (isFlag(name) ? "int " : "long long ") + names.of(name) + " = " + value + ";\n";
    }

    private String check(String value, Range type) {
        return type.equals(Range.ALL)
                ? ""
                : "  if (" + value + " < " + literal(type.min()) + " || " + value + " > " + literal(type.max())
                        + ") return 1;\n";
    }
}
