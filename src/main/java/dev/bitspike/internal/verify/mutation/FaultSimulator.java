package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import org.jspecify.annotations.Nullable;

/** Runs mutants of a rule on one step at a time. An instance serves one thread. */
public final class FaultSimulator {
    private final Netlist netlist;
    private final Term[] @Nullable [] cones;
    private final Term[] operations;

    /** The bits of each output's port; 0 for the other terms. */
    private final long[] portBits;

    private final long[] faulty;
    private long[] good;

    public FaultSimulator(Netlist netlist) {
        this.netlist = netlist;
        cones = new Term[netlist.size()][];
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
        int site = mutant.site();
        long wrong = mutant.formula().value(good);
        if (wrong == good[site]) {
            return false;
        }
        Term[] cone = cone(site);
        faulty[site] = wrong;
        long differing = (wrong ^ good[site]) & portBits[site];
        for (Term term : cone) {
            int slot = term.slot();
            faulty[slot] = term.op().apply(faulty[term.a()], faulty[term.b()], faulty[term.c()]);
            differing |= (faulty[slot] ^ good[slot]) & portBits[slot];
        }
        faulty[site] = good[site];
        for (Term term : cone) {
            faulty[term.slot()] = good[term.slot()];
        }
        return differing != 0;
    }

    private Term[] cone(int site) {
        Term[] cone = cones[site];
        if (cone == null) {
            cone = netlist.dependents(site).toArray(Term[]::new);
            cones[site] = cone;
        }
        return cone;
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
