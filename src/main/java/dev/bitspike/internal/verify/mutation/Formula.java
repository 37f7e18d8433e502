package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.LongFunction;

/** An expression compiled to read the values of a step. Whatever the rule computes before a given slot is read, and not worked out again. */
public final class Formula {
    private static final Formula ZERO = new Formula(Op.CONSTANT, 0, new Formula[0]);

    private final Op op;

    /** A constant, or for {@link Op#PORT} the slot to read. */
    private final long number;

    private final Formula[] operands;

    private Formula(Op op, long number, Formula[] operands) {
        this.op = op;
        this.number = number;
        this.operands = operands;
    }

    static Formula of(Netlist netlist, Expr expr, int latest) {
        int slot = netlist.slotOf(expr);
        if (slot >= 0 && (slot <= latest || !netlist.term(slot).isOperation())) {
            return new Formula(Op.PORT, slot, ZERO.operands);
        }
        if (expr instanceof Expr.Apply apply) {
            Formula[] operands = {ZERO, ZERO, ZERO};
            for (int k = 0; k < apply.operands().size(); k++) {
                operands[k] = of(netlist, apply.operands().get(k), latest);
            }
            return new Formula(apply.op(), 0, operands);
        }
        return expr instanceof Expr.Literal literal
                ? new Formula(Op.CONSTANT, literal.value(), ZERO.operands)
                : of(netlist, netlist.term(slot).expr(), latest);
    }

    public long value(long[] values) {
        return op.arity() == 0
                ? leaf(values)
                : op.apply(operands[0].operand(values), operands[1].operand(values), operands[2].operand(values));
    }

    /** Most operands are leaves, and this keeps them from costing a call. */
    private long operand(long[] values) {
        return operands.length == 0 ? leaf(values) : value(values);
    }

    private long leaf(long[] values) {
        return op == Op.PORT ? values[(int) number] : number;
    }

    /** Works the formula out in another kind of value. */
    <T> T fold(IntFunction<T> slot, LongFunction<T> constant, BiFunction<Op, List<T>, T> operation) {
        if (op.arity() == 0) {
            return op == Op.PORT ? slot.apply((int) number) : constant.apply(number);
        }
        return operation.apply(
                op,
                Arrays.stream(operands)
                        .map(operand -> operand.fold(slot, constant, operation))
                        .toList());
    }

    /** Adds the slots that it reads. */
    void addSlots(BitSet slots) {
        if (op == Op.PORT) {
            slots.set((int) number);
        }
        for (Formula operand : operands) {
            operand.addSlots(slots);
        }
    }

    /** Whether it reads a slot whose entry is not 0. */
    boolean readsAny(long[] bySlot) {
        for (Formula operand : operands) {
            if (operand.readsAny(bySlot)) {
                return true;
            }
        }
        return op == Op.PORT && bySlot[(int) number] != 0;
    }

    /** Its values in {@code count} steps, given by slot. The result is one of the columns, or the scratch column of {@code level}. */
    long[] column(long[][] columns, int count, List<long[]> scratch, int level) {
        if (op == Op.PORT) {
            return columns[(int) number];
        }
        while (scratch.size() <= level) {
            scratch.add(new long[columns[0].length]);
        }
        long[] into = scratch.get(level);
        if (op == Op.CONSTANT) {
            Arrays.fill(into, 0, count, number);
            return into;
        }
        long[] a = operands[0].column(columns, count, scratch, level + 1);
        long[] b = op.arity() > 1 ? operands[1].column(columns, count, scratch, level + 2) : a;
        return op.apply(a, b, op.arity() > 2 ? operands[2].column(columns, count, scratch, level + 3) : a, into, count);
    }
}
