package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.List;

/** Looks for steps in which a state leaves its type. The rule does not say what a device does in them, so no vector may hold one. */
public final class TypeEscapes {
    private static final int TRIES = 300;

    private TypeEscapes() {}

    /** Refuses a rule that has such a step within reach of its start. Otherwise returns a note if it has one at all. */
    public static List<String> check(Domain domain) {
        Netlist netlist = domain.netlist();
        if (netlist.ports() == 0) {
            throw new BadInput(netlist.rule().name()
                    + ": the rule has no input, register or state, so there is nothing to test. Declare them.");
        }
        CornerBiasedRandom random = new CornerBiasedRandom(0);
        Observability observability = new Observability(domain);
        WorkBudget budget = WorkBudget.of(netlist);
        Solver solver = new Solver(observability, port -> true, random, budget);
        for (Netlist.Output state : netlist.checkedStates()) {
            Constraint outside = new Constraint.Interval(state.slot(), Constraint.NO_TERM, state.type(), false);
            for (int attempt = 0; attempt < TRIES && !state.type().contains(domain.range(state.slot())); attempt++) {
                if (!budget.allowsMore()) {
                    return List.of("The search for steps in which a state leaves its type stopped at its budget, at "
                            + state.name() + ". No row holds such a step.");
                }
                long[] step = solver.shuffle(netlist.start());
                solver.solve(step, List.of(Aim.of(outside)));
                if (outside.holds(step)) {
                    requireOutOfReach(observability, outside, random, budget);
                    return List.of("Left out: steps in which " + state.name() + " would leave "
                            + RuleTypes.text(state.type()) + ", such as "
                            + WorkedStep.ports(netlist, step, netlist.dependencies(state.slot())::get)
                            + ". None was found that follows from the start"
                            + (budget.hasStopped() ? " before the search stopped at its budget." : "."));
                }
            }
        }
        return List.of();
    }

    /** Drives the state outward from the start, step after step. */
    private static void requireOutOfReach(
            Observability observability, Constraint outside, CornerBiasedRandom random, WorkBudget budget) {
        Netlist netlist = observability.domain().netlist();
        Solver registers = new Solver(observability, port -> port.role() != Port.Role.STATE, random, budget);
        Solver inputs = new Solver(observability, port -> port.role() == Port.Role.INPUT, random, budget);
        for (int attempt = 0; attempt < TRIES / 10; attempt++) {
            long[] values = registers.shuffle(netlist.start());
            Range side = attempt % 2 == 0 ? Range.of(Long.MAX_VALUE) : Range.of(Long.MIN_VALUE);
            for (int step = 0; step < TRIES && budget.allowsMore(); step++) {
                if (attempt % 3 == 2) {
                    inputs.shuffle(values);
                } else {
                    inputs.approach(netlist.evaluate(values), outside.term(), side);
                }
                if (!netlist.staysInTypes(values)) {
                    throw netlist.leavesType(values, "in step " + step + " of a sequence from the start");
                }
                netlist.advance(values);
            }
        }
    }
}
