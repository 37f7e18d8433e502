package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs mutants of a rule on one step at a time. An instance serves one thread. */
public final class FaultSimulator {
    private final Netlist netlist;
    private final Term[] terms;

    /** For each term, the slots of the operations that read it. */
    private final int[][] users;

    private final BitSet pending = new BitSet();
    private final int[] changed;
    private final Term[] operations;

    /** The bits of each output's port; 0 for the other terms. */
    private final long[] portBits;

    private final long[] faulty;
    private long[] good;

    public FaultSimulator(Netlist netlist) {
        this.netlist = netlist;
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
        operations = netlist.operations().toArray(Term[]::new);
        portBits = new long[netlist.size()];
        netlist.outputs()
                .forEach(output ->
                        portBits[output.slot()] = Bits.low(-1, output.type().bits()));
        faulty = new long[netlist.size()];
        good = faulty;
    }

    /** Takes the values of a correct step, which must not change while they are loaded. */
    public FaultSimulator load(long[] values) {
        good = values;
        System.arraycopy(values, 0, faulty, 0, faulty.length);
        return this;
    }

    /** Whether the mutant would change an output of the loaded step. */
    public boolean kills(Mutant mutant) {
        int slot = mutant.site();
        long value = mutant.formula().value(good);
        if (value == good[slot]) {
            return false;
        }
        // Only what reads a changed value is worked out again, since most differences end at the next choice.
        int count = 0;
        boolean shows = false;
        while (slot >= 0 && !shows) {
            if (value != good[slot]) {
                shows = ((value ^ good[slot]) & portBits[slot]) != 0;
                faulty[slot] = value;
                changed[count++] = slot;
                for (int user : users[slot]) {
                    pending.set(user);
                }
            }
            slot = pending.nextSetBit(slot + 1);
            if (slot >= 0) {
                Term term = terms[slot];
                value = term.op().apply(faulty[term.a()], faulty[term.b()], faulty[term.c()]);
            }
        }
        pending.clear();
        for (int k = 0; k < count; k++) {
            faulty[changed[k]] = good[changed[k]];
        }
        return shows;
    }

    /** Works out a whole step in place, with mutants that are in the order of their sites. A mutated port or constant is put back afterward. */
    public void evaluate(long[] values, Mutant... mutants) {
        int next = 0;
        for (Mutant mutant : mutants) {
            faulty[mutant.site()] = values[mutant.site()];
        }
        for (Term term : operations) {
            for (; next < mutants.length && mutants[next].site() < term.slot(); next++) {
                values[mutants[next].site()] = mutants[next].formula().value(values);
            }
            values[term.slot()] = term.op().apply(values[term.a()], values[term.b()], values[term.c()]);
        }
        for (; next < mutants.length; next++) {
            values[mutants[next].site()] = mutants[next].formula().value(values);
        }
        for (Mutant mutant : mutants) {
            if (!netlist.term(mutant.site()).isOperation()) {
                values[mutant.site()] = faulty[mutant.site()];
            }
        }
    }
}
