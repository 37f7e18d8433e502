package dev.bitspike.internal.verify.sequence;

import java.util.ArrayList;
import dev.bitspike.internal.verify.coverage.Circumstance;
import java.util.stream.Collectors;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.List;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Range;
import java.util.Set;
import dev.bitspike.internal.verify.unit.ValueSet;
/** Bounds on the states that follow from a reset. What they exclude cannot be reached; what they allow may not be either. */
public final class Reachability {
    /** The most steps times terms that are followed. A state that still grows then gets its whole type. */
    private static final int EFFORT = 200_000;

    private Reachability() {}

    /** The domain with each state narrowed to what it can hold within so many steps of its start. */
    public static Domain within(Domain whole, int steps) {
        Netlist netlist = whole.netlist();
        Domain domain = whole;
        for (Netlist.Output state : netlist.states()) {
            domain = domain.with(state.port(), ValueSet.of(Range.of(netlist.port(state.port()).start())));
        }
        boolean grew = true;
        for (int step = 0; step < steps && grew; step++) {
            Domain before = domain;
            grew = false;
            for (Netlist.Output state : netlist.states()) {
                Range range = before.range(state.port()).hull(before.range(state.slot())).intersect(state.type());
                if (!range.equals(before.range(state.port()))) {
                    grew = true;
                    domain = domain.with(state.port(), ValueSet.of((long) step * netlist.size() * netlist.states().size() > EFFORT ? state.type() : range));
                }
            }
        }
        return domain;
    }

    /** Sentences on what the narrowed domain leaves out: the rest of each state's type, and the rails and ties that need it. */
    public static List<String> describe(Domain whole, Domain reachable) {
        List<String> lines = new ArrayList<>();
        String ranges = whole.netlist().states().stream()
                .filter(state -> !reachable.range(state.port()).equals(state.type()))
                .map(state -> state.name() + " stays in " + reachable.range(state.port()))
                .collect(Collectors.joining(", "));
        if (!ranges.isEmpty()) {
            lines.add("From reset, " + ranges + ".");
        }
        List<String> lost = unreachable(whole, reachable);
        if (!lost.isEmpty()) {
            lines.add("Cannot be reached from reset in this many rows: " + String.join(", ", lost) + ".");
        }
        return lines;
    }

    public static List<String> unreachable(Domain whole, Domain reachable) {
        Set<String> possible = Circumstance.of(reachable).stream().map(Circumstance::name).collect(Collectors.toSet());
        return Circumstance.of(whole).stream().filter(Circumstance::isNotable).map(Circumstance::name).filter(name -> !possible.contains(name)).toList();
    }
}
