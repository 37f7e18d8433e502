package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;

/** Works out whole steps of a rule that has mutants in it. An instance serves one thread. */
public final class MutatedStep {
    private final Netlist netlist;
    private final Term[] operations;
    private final long[] saved;

    public MutatedStep(Netlist netlist) {
        this.netlist = netlist;
        operations = netlist.operations().toArray(Term[]::new);
        saved = new long[netlist.size()];
    }

    /** Works in place, with mutants that are in the order of their sites. A mutated port or constant is put back afterward. */
    public void evaluate(long[] values, Mutant... mutants) {
        int next = 0;
        for (Mutant mutant : mutants) {
            saved[mutant.site()] = values[mutant.site()];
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
                values[mutant.site()] = saved[mutant.site()];
            }
        }
    }
}
