package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Steps from a reset, in the last of which a design shows a wrong output. Each step has the rule's values. */
public record Counterexample(List<long[]> steps) {
    /** The steps that the inputs and registers of these ones lead to from a reset; empty if a state leaves its type on the way. */
    static Optional<Counterexample> of(Netlist netlist, List<long[]> given) {
        List<long[]> steps = new ArrayList<>();
        long[] values = netlist.start();
        for (long[] ports : given) {
            System.arraycopy(
                    ports, 0, values, 0, netlist.ports() - netlist.states().size());
            steps.add(netlist.evaluate(values).clone());
            if (!netlist.staysInTypes(values)) {
                return Optional.empty();
            }
            netlist.advance(values);
        }
        return Optional.of(new Counterexample(steps));
    }

    long[] last() {
        return steps.get(steps.size() - 1);
    }

    /** As rows of a sequence: the reset, the steps, and as many more as a late device needs to show the last. */
    public List<SequenceRow> rows(Domain domain, int latency) {
        Netlist netlist = domain.netlist();
        long[] resting = steps.get(0).clone();
        for (Port input : netlist.rule().ports(Port.Role.INPUT)) {
            resting[netlist.slot(input.name())] =
                    domain.values(netlist.slot(input.name())).floor(0);
        }
        List<SequenceRow> rows = new ArrayList<>(Collections.nCopies(latency + 1, new SequenceRow(true, resting)));
        List<long[]> longer = Stream.concat(steps.stream(), Collections.nCopies(latency, resting).stream())
                .toList();
        of(netlist, longer).orElse(this).steps().forEach(step -> rows.add(new SequenceRow(false, step)));
        return rows;
    }

    /** Of each stretch between two resets that the design fails in, the steps up to its first wrong output. */
    public static List<Counterexample> in(RuleCheck check) {
        List<Counterexample> found = new ArrayList<>();
        check.forEachFailingStretch(steps -> found.add(new Counterexample(steps)));
        return found;
    }

    public static Optional<Counterexample> shortestIn(RuleCheck check) {
        return in(check).stream()
                .min(Comparator.comparingInt(each -> each.steps().size()));
    }
}
