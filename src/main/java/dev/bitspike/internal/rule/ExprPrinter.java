package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;

/** Writes an expression with only the parentheses that the parser needs. */
final class ExprPrinter {
    /** How tightly each form binds, loosest first. */
    private enum Binding {
        SELECT,
        OR,
        AND,
        NOT,
        COMPARISON,
        SHIFT,
        SUM,
        PRODUCT,
        UNARY,
        ATOM
    }

    private ExprPrinter() {}

    static String print(Expr expr) {
        if (expr instanceof Expr.Literal literal) {
            return Long.toString(literal.value());
        }
        if (expr instanceof Expr.Name name) {
            return name.name();
        }
        Op op = ((Expr.Apply) expr).op();
        List<Expr> operands = ((Expr.Apply) expr).operands();
        Expr first = operands.get(0);
        return switch (binding(expr)) {
            case SELECT ->
                atLeast(Binding.OR, first) + " ? " + atLeast(Binding.OR, operands.get(1)) + " : "
                        + print(operands.get(2));
            case OR -> infix(op, operands, Binding.OR, Binding.AND);
            case AND -> infix(op, operands, Binding.AND, Binding.NOT);
            case NOT -> "not " + atLeast(Binding.UNARY, first);
            case COMPARISON -> infix(op, operands, Binding.SUM, Binding.SUM);
            case SHIFT -> infix(op, operands, Binding.UNARY, Binding.UNARY);
            case SUM -> infix(op, operands, Binding.SUM, Binding.PRODUCT);
            case PRODUCT -> infix(op, operands, Binding.PRODUCT, Binding.UNARY);
            case UNARY -> "-" + atLeast(Binding.ATOM, first);
            case ATOM -> op.symbol() + "(" + print(first) + otherArguments(op, operands) + ")";
        };
    }

    private static String otherArguments(Op op, List<Expr> operands) {
        if (op.isFit()) {
            return ", "
                    + RuleTypes.text(new Range(
                            ((Expr.Literal) operands.get(1)).value(), ((Expr.Literal) operands.get(2)).value()));
        }
        return (op.arity() > 1 ? ", " + print(operands.get(1)) : "")
                + (op.isRound() ? ", " + Names.key(op.rounding()) : "");
    }

    private static String infix(Op op, List<Expr> operands, Binding left, Binding right) {
        return atLeast(left, operands.get(0)) + " " + op.symbol() + " " + atLeast(right, operands.get(1));
    }

    private static String atLeast(Binding needed, Expr expr) {
        return binding(expr).compareTo(needed) >= 0 ? print(expr) : "(" + print(expr) + ")";
    }

    private static Binding binding(Expr expr) {
        if (!(expr instanceof Expr.Apply apply)) {
            return expr instanceof Expr.Literal literal && literal.value() < 0 ? Binding.UNARY : Binding.ATOM;
        }
        return switch (apply.op()) {
            case SELECT -> Binding.SELECT;
            case OR -> Binding.OR;
            case AND -> Binding.AND;
            case NOT -> Binding.NOT;
            case SHIFT_LEFT, SHIFT_RIGHT -> Binding.SHIFT;
            case ADD, SUBTRACT -> Binding.SUM;
            case MULTIPLY -> Binding.PRODUCT;
            case NEGATE -> Binding.UNARY;
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> Binding.COMPARISON;
            case PORT, CONSTANT, COPY, ABS, MIN, MAX, WRAP, SAT -> Binding.ATOM;
            case ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST -> Binding.ATOM;
        };
    }
}
