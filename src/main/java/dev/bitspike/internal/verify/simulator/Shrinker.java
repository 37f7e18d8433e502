package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.sequence.Steering;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Proposes shorter inputs that may fail as a counterexample does. Only the simulator can say which of them do. */
public final class Shrinker {
    /** The most steps that are proposed at once. */
    private static final int BUDGET = 6_000;

    private static final int WALKS = 6;

    private final Domain domain;
    private final Netlist netlist;
    private final Steering steering;

    public Shrinker(Domain domain) {
        this.domain = domain;
        netlist = domain.netlist();
        steering = new Steering(new Observability(domain), new CornerBiasedRandom(0));
    }

    public List<Counterexample> proposals(Counterexample failing) {
        List<long[]> steps = failing.steps();
        int length = steps.size();
        List<List<long[]>> all = new ArrayList<>();
        for (int tail = 1; tail < length; tail += Math.max(1, tail / 2)) {
            List<long[]> end = steps.subList(length - tail, length);
            all.add(end);
            for (int walk = 0; walk < WALKS; walk++) {
                steering.reach(steps.get(0), end.get(0), length - tail)
                        .ifPresent(way -> all.add(join(way, end.subList(1, end.size()))));
            }
        }
        all.addAll(heldInputs(failing));
        for (int gap = length / 2; gap > 0; gap /= 2) {
            for (int at = 0; at + gap < length && length / gap < BUDGET / length; at += gap) {
                all.add(join(steps.subList(0, at), steps.subList(at + gap, length)));
            }
        }
        int[] used = {0};
        Set<List<Long>> seen = new HashSet<>();
        return all.stream()
                .filter(each -> !each.isEmpty()
                        && seen.add(each.stream()
                                .flatMap(step -> Arrays.stream(
                                                step,
                                                0,
                                                netlist.ports()
                                                        - netlist.states().size())
                                        .boxed())
                                .toList()))
                .filter(each -> (used[0] += each.size()) <= BUDGET)
                .flatMap(each -> Counterexample.of(netlist, each).stream())
                .toList();
    }

    /** The last step's inputs held, and each input held at an end of its range, which is the quickest way to a rail. */
    private List<List<long[]>> heldInputs(Counterexample failing) {
        List<long[]> held = new ArrayList<>(List.of(failing.last()));
        for (int slot = 0; slot < netlist.rule().ports(Port.Role.INPUT).size(); slot++) {
            for (long end :
                    new long[] {domain.range(slot).min(), domain.range(slot).max()}) {
                long[] step = failing.last().clone();
                step[slot] = end;
                held.add(step);
            }
        }
        return held.stream()
                .map(step -> Collections.nCopies(failing.steps().size() - 1, step))
                .toList();
    }

    private static List<long[]> join(List<long[]> first, List<long[]> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
