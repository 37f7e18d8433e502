package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A rule as a golden model in one Python file that needs nothing else. */
public final class PythonEmitter extends RuleEmitter {
    private PythonEmitter(Netlist netlist) {
        super(netlist);
    }

    public static String module(Netlist netlist) {
        return new PythonEmitter(netlist).module();
    }

    @Override
    String literal(long value) {
        return Long.toString(value);
    }

    @Override
    String operator(Op op) {
        return switch (op) {
            case NOT -> "not ";
            case AND, OR, NEGATE, ADD, SUBTRACT, MULTIPLY, SHIFT_LEFT, SHIFT_RIGHT -> op.symbol();
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> op.symbol();
            case PORT, CONSTANT, COPY, SELECT, ABS, MIN, MAX, WRAP, SAT -> "";
            case ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST -> "";
        };
    }

    @Override
    String select(String condition, String ifTrue, String ifFalse) {
        return ifTrue + " if " + condition + " else " + ifFalse;
    }

    @Override
    String flag(Expr truth) {
        return "int(" + truth(truth) + ")";
    }

    private String module() {
        Rule rule = netlist.rule();
        StringBuilder body = new StringBuilder();
        rule.ports()
                .forEach(port -> body.append(
                        "        " + names.of(port.name()) + " = _checked(\"" + port.name() + "\", given)\n"));
        rule.lines()
                .forEach(line -> body.append(comments(line, "        # "))
                        .append("        " + names.of(line.name()) + " = " + value(line) + "\n"));
        body.append("        after = "
                + dictionary(
                        netlist.outputs(),
                        Netlist.Output::name,
                        output ->
                                number(new Expr.Name(netlist.term(output.slot()).name())))
                + "\n");
        return heading("# ")
                + rule.constants().entrySet().stream()
                        .map(each -> names.of(each.getKey()) + " = " + each.getValue() + "\n")
                        .collect(Collectors.joining())
                + "TYPES = "
                + dictionary(
                        rule.ports(),
                        Port::name,
                        port -> "(" + port.type().min() + ", " + port.type().max() + ")")
                + "\nDEFAULTS = "
                + dictionary(
                        rule.ports(Port.Role.REGISTER).stream()
                                .filter(port -> port.initial().isPresent())
                                .toList(),
                        Port::name,
                        Port::start)
                + "\nSTART = " + dictionary(rule.ports(Port.Role.STATE), Port::name, Port::start)
                + "\nLATENCY = "
                + dictionary(
                        netlist.outputs(),
                        Netlist.Output::name,
                        output -> rule.latency().of(output.name()))
                + "  # how many steps late a device shows each output\n\n\n"
                + functions("functions.py").replace("\n\n", "\n\n\n") + (called.isEmpty() ? "" : "\n\n")
                + HdlParameters.source("rule/model.py").replace("        pass  # @step\n", body);
    }

    private static <T> String dictionary(List<T> items, Function<T, String> key, Function<T, Object> value) {
        return items.stream()
                .map(item -> "\"" + key.apply(item) + "\": " + value.apply(item))
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
