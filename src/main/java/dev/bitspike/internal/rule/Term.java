package dev.bitspike.internal.rule;

import org.jspecify.annotations.Nullable;

/**
 * One value of a step: a port, a constant or the result of an operation. Its operands are the slots {@code a}, {@code b} and {@code c}, which come before its own.
 *
 * @param name empty for a part of a line
 * @param line the index of its line in the rule; -1 for a port or a named constant
 * @param guard the branch that it stands in, if any
 */
public record Term(
        int slot,
        Op op,
        int a,
        int b,
        int c,
        Expr expr,
        String name,
        int line,
        @Nullable Guard guard) {
    /** One branch of a {@code ?:}, inside any others. */
    public record Guard(
            int condition, boolean truth, @Nullable Guard outer) {}

    public int operand(int index) {
        return index == 0 ? a : index == 1 ? b : c;
    }

    /** An operand as the line writes it. */
    public Expr operandExpr(int index) {
        return expr instanceof Expr.Apply apply ? apply.operands().get(index) : expr;
    }

    public boolean isOperation() {
        return op.arity() > 0;
    }

    /** Whether every {@code ?:} around it takes its branch. */
    public boolean isTaken(long[] values) {
        for (Guard each = guard; each != null; each = each.outer()) {
            if ((values[each.condition()] != 0) != each.truth()) {
                return false;
            }
        }
        return true;
    }

    /** The branch that an operand is read in. */
    public @Nullable Guard guardOf(int operand) {
        return op == Op.SELECT && operand > 0 ? new Guard(a, operand == 1, guard) : guard;
    }
}
