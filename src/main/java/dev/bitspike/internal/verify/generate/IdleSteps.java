package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Steps in which nothing drives a state and it still moves. An event-driven design that skips an idle neuron gets these wrong. */
final class IdleSteps {
    private static final int TRIES = 50;

    private IdleSteps() {}

    /** For each state, one step in which it rises and one in which it falls, if the solver finds them. */
    static List<long[]> of(Domain domain, Solver solver, WorkBudget budget) {
        Netlist netlist = domain.netlist();
        List<long[]> steps = new ArrayList<>();
        for (Netlist.Output state : netlist.states()) {
            for (Range change : List.of(Range.POSITIVE, Range.NEGATIVE)) {
                if (!budget.allowsMore()) {
                    return steps;
                }
                List<Aim> aims = new ArrayList<>(drivers(domain, state)
                        .mapToObj(slot -> Aim.of(Constraint.is(slot, 0)))
                        .toList());
                aims.add(new Aim(ownPath(netlist, state), List.of(Constraint.gap(state.slot(), state.port(), change))));
                for (int attempt = 0; attempt < TRIES && budget.allowsMore(); attempt++) {
                    long[] step = solver.shuffle(netlist.start());
                    if (solver.solve(step, aims)) {
                        steps.add(step);
                        break;
                    }
                }
            }
        }
        return steps;
    }

    /** The inputs, the other states, and whatever is added on the way to the state without coming from it. */
    private static IntStream drivers(Domain domain, Netlist.Output state) {
        Netlist netlist = domain.netlist();
        IntStream ports = IntStream.range(0, netlist.ports())
                .filter(port -> port != state.port() && netlist.port(port).role() != Port.Role.REGISTER);
        BitSet fromState = fromState(netlist, state);
        IntStream addends = sums(netlist, state)
                .flatMapToInt(sum -> IntStream.of(sum.a(), sum.b()))
                .filter(slot -> !fromState.get(slot));
        return IntStream.concat(ports, addends)
                .filter(slot -> domain.range(slot).contains(0));
    }

    /** The first sum that reads the state. It must reach an output, or else a reset could be what moves the state. */
    private static int ownPath(Netlist netlist, Netlist.Output state) {
        return sums(netlist, state)
                .mapToInt(Term::slot)
                .filter(fromState(netlist, state)::get)
                .findFirst()
                .orElse(Constraint.NO_TERM);
    }

    private static BitSet fromState(Netlist netlist, Netlist.Output state) {
        BitSet slots = new BitSet();
        slots.set(state.port());
        netlist.dependents(state.port()).forEach(term -> slots.set(term.slot()));
        return slots;
    }

    private static Stream<Term> sums(Netlist netlist, Netlist.Output state) {
        return netlist.dependencies(state.slot()).stream()
                .mapToObj(netlist::term)
                .filter(term -> term.op() == Op.ADD);
    }
}
