package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a rule's lines in another language, one statement for each. A subclass gives that language's spellings. */
abstract class RuleEmitter {
    final Netlist netlist;
    final HdlNames names;

    /** The helper functions that the lines so far call. */
    final Set<String> called = new TreeSet<>();

    RuleEmitter(Netlist netlist) {
        this.netlist = netlist;
        names = new HdlNames(netlist);
    }

    abstract String literal(long value);

    /** An operator's spelling; empty if the language needs a function of the operation's name. */
    abstract String operator(Op op);

    /** The operands have their parentheses. */
    abstract String select(String condition, String ifTrue, String ifFalse);

    /** The amount of a shift or a rounding. */
    String amount(Expr places) {
        return operand(places);
    }

    /** A truth value as the number 0 or 1. */
    String flag(Expr truth) {
        return call("flag", truth(truth));
    }

    /** Whether the name holds a truth value, and not a number. */
    final boolean isFlag(String name) {
        return netlist.term(netlist.slot(name)).op().isLogical();
    }

    /** The right side of a line. */
    final String value(RuleLine line) {
        return isFlag(line.name()) ? truth(line.expr()) : number(line.expr());
    }

    /** What a reader needs to size the line's wire. */
    final String range(RuleLine line) {
        Range range = netlist.ranges().of(netlist.slot(line.name()));
        return range + ", " + Decimals.counted(range.bits(), "bit");
    }

    final String number(Expr expr) {
        if (expr instanceof Expr.Literal literal) {
            return literal(literal.value());
        }
        if (isTruth(expr)) {
            return flag(expr);
        }
        if (!(expr instanceof Expr.Apply apply)) {
            return names.of(((Expr.Name) expr).name());
        }
        Op op = apply.op();
        List<Expr> operands = apply.operands();
        if (op == Op.SELECT) {
            return select(
                    truthOperand(operands.get(0)),
                    operand(operands.get(1)),
                    isSelect(operands.get(2)) ? number(operands.get(2)) : operand(operands.get(2)));
        }
        if (operator(op).isEmpty()) {
            return shifts(op)
                    ? call(function(apply), number(operands.get(0)), amount(operands.get(1)))
                    : call(function(apply), operands.stream().map(this::number).toArray(String[]::new));
        }
        if (op == Op.NEGATE) {
            return "-" + operand(operands.get(0));
        }
        boolean continuesSum = isSum(expr) && isSum(operands.get(0));
        return (continuesSum ? number(operands.get(0)) : operand(operands.get(0))) + " " + operator(op) + " "
                + (shifts(op) ? amount(operands.get(1)) : operand(operands.get(1)));
    }

    final String truth(Expr expr) {
        if (!isTruth(expr)) {
            return operand(expr) + " " + operator(Op.NOT_EQUAL) + " " + literal(0);
        }
        if (!(expr instanceof Expr.Apply apply)) {
            return names.of(((Expr.Name) expr).name());
        }
        Function<Expr, String> operand = apply.op().isComparison() ? this::operand : this::truthOperand;
        String first = operand.apply(apply.operands().get(0));
        return apply.op() == Op.NOT
                ? operator(Op.NOT) + first
                : first + " " + operator(apply.op()) + " "
                        + operand.apply(apply.operands().get(1));
    }

    private String operand(Expr expr) {
        boolean bare = expr instanceof Expr.Apply apply
                ? apply.op().isLogical()
                        || (apply.op() != Op.SELECT && operator(apply.op()).isEmpty())
                        || (isSelect(expr) && selectsByCall())
                : !number(expr).startsWith("-");
        return bare ? number(expr) : "(" + number(expr) + ")";
    }

    private String truthOperand(Expr expr) {
        return expr instanceof Expr.Name && isTruth(expr) ? truth(expr) : "(" + truth(expr) + ")";
    }

    boolean selectsByCall() {
        return false;
    }

    private boolean isTruth(Expr expr) {
        return expr instanceof Expr.Apply apply
                ? apply.op().isLogical()
                : expr instanceof Expr.Name name && isFlag(name.name());
    }

    private static boolean shifts(Op op) {
        return op.dropsBits() || op == Op.SHIFT_LEFT;
    }

    private static boolean isSelect(Expr expr) {
        return expr instanceof Expr.Apply apply && apply.op() == Op.SELECT;
    }

    private static boolean isSum(Expr expr) {
        return expr instanceof Expr.Apply apply && (apply.op() == Op.ADD || apply.op() == Op.SUBTRACT);
    }

    private static IllegalArgumentException noFunction(Expr.Apply apply) {
        return new IllegalArgumentException("no language has a function for " + apply.op());
    }

    /** A wrap to a type whose size is no power of two needs a divider, and is called {@code modulo}. */
    private String function(Expr.Apply apply) {
        if (apply.op() == Op.WRAP) {
            long span = ((Expr.Literal) apply.operands().get(2)).value()
                    - ((Expr.Literal) apply.operands().get(1)).value();
            return (span & (span + 1)) == 0 ? "wrap" : "modulo";
        }
        return switch (apply.op()) {
            case MIN -> "lesser";
            case MAX -> "greater";
            case ABS -> "magnitude";
            case SHIFT_LEFT -> "shift_up";
            case SHIFT_RIGHT -> "round_floor";
            case MULTIPLY, WRAP, SAT -> Names.key(apply.op());
            case ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                Names.key(apply.op());
            case PORT, CONSTANT, COPY, NEGATE, ADD, SUBTRACT, SELECT, NOT, AND, OR -> throw noFunction(apply);
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> throw noFunction(apply);
        };
    }

    final String call(String function, String... arguments) {
        called.add(function);
        return function + "(" + String.join(", ", arguments) + ")";
    }

    /** The definitions of the functions that were called. In the file, a blank line parts them, and each begins with a line that holds {@code @} and its name. */
    final String functions(String file) {
        return Arrays.stream(HdlParameters.source("rule/" + file).split("\n\n", -1))
                .map(definition -> definition.strip().split("\n", 2))
                .filter(parts -> called.contains(parts[0].substring(parts[0].indexOf('@') + 1)))
                .map(parts -> parts[1] + "\n")
                .collect(Collectors.joining("\n"));
    }

    /** A user's text as the inside of a comment. A backslash could join the next line to it, and some tools obey a comment's first word. */
    static String remark(String text) {
        return "- " + text.replaceAll("[^ -~]|[\\\\`]|\\?\\?|(?i)translate_|pragma|coding[:=]", "?");
    }

    final String comments(RuleLine line, String prefix) {
        return line.comments().stream()
                .map(comment -> prefix + remark(comment) + "\n")
                .collect(Collectors.joining());
    }

    final String heading(String prefix) {
        return prefix + "One step of the rule "
                + remark(netlist.rule().name().replaceFirst(".*/", "")).substring(2) + ", written by Bitspike.\n";
    }

    /** The names that no line reads, which a linter would report. */
    final List<String> unread() {
        Set<String> read = netlist.rule().lines().stream()
                .flatMap(line -> line.expr().names())
                .collect(Collectors.toSet());
        return netlist.terms().stream()
                .map(Term::name)
                .filter(name -> !name.isEmpty() && !read.contains(name))
                .map(names::of)
                .toList();
    }
}
