package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells whether a mutant would change an output in any of a block of steps. It works out one operation at a time for all the steps, and
 * only what reads a changed value, since most differences end at the next choice. An instance serves one thread.
 */
public final class FaultSimulator {
    /** The most steps in a block. A mutant's columns then stay in the nearest cache. */
    public static final int BLOCK = 128;
    /** What it costs, in terms of a plain step, to look at a mutant and to follow a change through a term. */
    private static final int MUTANT_COST = 8;

    private static final int TERM_COST = 3;

    private final Term[] terms;

    /** For each term, the slots of the operations that read it. */
    private final int[][] users;

    /** The bits of each output's port; 0 for the other terms. */
    private final long[] portBits;

    /** By slot and then by step. */
    private final long[][] good;

    private final long[][] faulty;

    /** For each term, its column of either {@link #good} or {@link #faulty}. */
    private final long[][] current;

    /** For each term, the bits that differ between the loaded steps. */
    private final long[] varying;

    private final List<long[]> scratch = new ArrayList<>();
    private final BitSet pending = new BitSet();
    private final int[] changed;
    private long[] first = {};
    private int count;
    private final WorkBudget budget;

    /** {@code capacity} is the most steps that will be loaded at once. It charges its work to the budget, and leaves it to the caller to stop. */
    public FaultSimulator(Netlist netlist, int capacity, WorkBudget budget) {
        this.budget = budget;
        terms = netlist.terms().toArray(Term[]::new);
        changed = new int[terms.length];
        List<List<Integer>> readers = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(terms.length)
                .toList();
        netlist.operations()
                .forEach(term -> IntStream.range(0, term.op().arity())
                        .forEach(k -> readers.get(term.operand(k)).add(term.slot())));
        users = readers.stream()
                .map(slots -> slots.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        portBits = new long[terms.length];
        netlist.outputs()
                .forEach(output ->
                        portBits[output.slot()] = Bits.low(-1, output.type().bits()));
        good = new long[terms.length][capacity];
        faulty = new long[terms.length][capacity];
        current = good.clone();
        varying = new long[terms.length];
    }

    /** Takes the values of correct steps, which must not change while they are loaded. */
    public FaultSimulator load(List<long[]> steps) {
        first = steps.get(0);
        count = steps.size();
        budget.spend((long) count * terms.length);
        Arrays.fill(varying, 0);
        for (int row = 0; row < count; row++) {
            long[] step = steps.get(row);
            for (int slot = 0; slot < terms.length; slot++) {
                good[slot][row] = step[slot];
                varying[slot] |= step[slot] ^ first[slot];
            }
        }
        return this;
    }

    /** A quick test that the mutant changes its term in no loaded step: it does not in the first, and what it reads is the same in all. */
    private boolean isDormant(Mutant mutant) {
        if (mutant.family() == MutantFamily.STUCK_BITS && mutant.hint().get(0) instanceof Constraint.BitLevel needed) {
            return (varying[needed.term()] >> needed.bit() & 1) == 0 && !needed.holds(first);
        }
        boolean varies =
                count > 1 && (varying[mutant.site()] != 0 || mutant.formula().readsAny(varying));
        return !varies && mutant.formula().value(first) == first[mutant.site()];
    }

    public boolean kills(Mutant mutant) {
        budget.spend(MUTANT_COST);
        if (isDormant(mutant)) {
            return false;
        }
        int slot = mutant.site();
        long[] column = count == 1
                ? only(slot, mutant.formula().value(first))
                : mutant.formula().column(good, count, scratch, 0);
        int changes = 0;
        boolean shows = false;
        while (slot >= 0 && !shows) {
            budget.spend(TERM_COST + count / 4);
            long differing = differingBits(column, good[slot]);
            if (differing != 0) {
                shows = (differing & portBits[slot]) != 0;
                current[slot] = column;
                changed[changes++] = slot;
                for (int user : users[slot]) {
                    pending.set(user);
                }
            }
            slot = pending.nextSetBit(slot + 1);
            if (slot >= 0) {
                Term term = terms[slot];
                long[] a = current[term.a()];
                long[] b = current[term.b()];
                long[] c = current[term.c()];
                column = count == 1
                        ? only(slot, term.op().apply(a[0], b[0], c[0]))
                        : term.op().apply(a, b, c, faulty[slot], count);
            }
        }
        pending.clear();
        for (int k = 0; k < changes; k++) {
            current[changed[k]] = good[changed[k]];
        }
        return shows;
    }

    /** The solver asks about single steps, for which the loops over columns would cost more than they save. */
    private long[] only(int slot, long value) {
        faulty[slot][0] = value;
        return faulty[slot];
    }

    private long differingBits(long[] one, long[] other) {
        long bits = 0;
        for (int row = 0; row < count; row++) {
            bits |= one[row] ^ other[row];
        }
        return bits;
    }
}
