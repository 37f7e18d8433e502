package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.generate.Aim;
import dev.bitspike.internal.verify.generate.Solver;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Chooses inputs, step after step, that bring a neuron's state where it is wanted. A walk is a list of worked-out steps, each from the state that the last one left. */
public final class Steering {
    /** A walk gives a target up after so many steps that come no nearer. A refractory counter may take most of them. */
    private static final int PATIENCE = 70;

    private final Domain domain;
    private final Netlist netlist;
    private final List<Netlist.Output> states;
    private final CornerBiasedRandom random;
    private final WorkBudget budget;
    private final Solver inputs;
    private final Solver inputsAndStates;

    public Steering(Observability observability, CornerBiasedRandom random) {
        this(observability, random, WorkBudget.unlimited());
    }

    Steering(Observability observability, CornerBiasedRandom random, WorkBudget budget) {
        this.budget = budget;
        this.random = random;
        domain = observability.domain();
        netlist = domain.netlist();
        states = netlist.states();
        inputs = new Solver(observability, port -> port.role() == Port.Role.INPUT, random, budget);
        inputsAndStates = new Solver(observability, port -> port.role() != Port.Role.REGISTER, random, budget);
    }

    long evaluations() {
        return inputs.evaluations() + inputsAndStates.evaluations();
    }

    /** The values with which the step after this one begins. */
    public long[] after(long[] step) {
        long[] next = step.clone();
        netlist.advance(next);
        return next;
    }

    /** A step from this state with random inputs. */
    long[] anyStep(long[] from) {
        return checked(inputs.shuffle(from.clone()));
    }

    /** A step from this state whose inputs go as far toward the aims as they can. */
    long[] stepToward(long[] from, List<Aim> aims) {
        long[] step = inputs.shuffle(from.clone());
        inputs.solve(step, aims);
        return checked(step);
    }

    /** A step that meets the aims, for a walk to steer to; empty if none is found. The solver may change the state too, and mostly begins from this one. */
    Optional<long[]> target(long[] from, List<Aim> aims, Predicate<long[]> isMet) {
        long[] step = random.percent(75) ? inputs.shuffle(from.clone()) : inputsAndStates.shuffle(from.clone());
        inputsAndStates.solve(step, aims);
        return Optional.of(step).filter(domain::allows).filter(isMet);
    }

    /** Every state that a walk comes to follows from a reset, so one that leaves its type is the rule's own error. */
    long[] checked(long[] step) {
        if (!netlist.staysInTypes(step)) {
            throw netlist.leavesType(step, "in a sequence from reset");
        }
        return step;
    }

    /** The target's inputs, from this state. */
    long[] withInputsOf(long[] target, long[] from) {
        budget.spend(from.length);
        long[] step = from.clone();
        System.arraycopy(target, 0, step, 0, netlist.ports() - states.size());
        return checked(netlist.evaluate(step));
    }

    /** One step that brings one of the states, mostly the furthest, nearer to the target's. */
    long[] nearer(long[] from, long[] target) {
        List<Netlist.Output> away = states.stream()
                .filter(state -> from[state.port()] != target[state.port()])
                .toList();
        if (away.isEmpty()) {
            return anyStep(from);
        }
        Netlist.Output moved = random.percent(75)
                ? Collections.max(
                        away, Comparator.comparingDouble(state -> distance(state, from[state.port()], target)))
                : random.oneOf(away);
        long[] step = inputs.shuffle(from.clone());
        inputs.approach(step, moved.slot(), Range.of(target[moved.port()]));
        return checked(step);
    }

    /** How far the state after a step is from the target's. */
    double distanceAfter(long[] step, long[] target) {
        double sum = 0;
        for (Netlist.Output state : states) {
            sum += distance(state, step[state.slot()], target);
        }
        return sum;
    }

    private double distance(Netlist.Output state, long value, long[] target) {
        return Math.abs((double) value - (double) target[state.port()])
                / domain.range(state.port()).size();
    }

    /** A walk of at most {@code horizon} steps whose last one passes the test; empty if none is found. */
    Optional<List<long[]>> reach(long[] start, List<Aim> aims, Predicate<long[]> isMet, long[] target, int horizon) {
        List<long[]> walk = new ArrayList<>();
        long[] from = start;
        double nearest = Double.POSITIVE_INFINITY;
        for (int stalled = 0;
                walk.size() < horizon
                        && stalled < (domain.netlist().states().size() > 1 ? PATIENCE : PATIENCE / 10)
                        && budget.allowsMore();
                stalled++) {
            long[] step = withInputsOf(target, from);
            // On a long walk the solver is asked only now and then, since it mostly has to fail.
            step = isMet.test(step) || (walk.size() > 8 && walk.size() % 8 != 0 && stalled == 0)
                    ? step
                    : stepToward(from, aims);
            step = isMet.test(step) ? step : nearer(from, target);
            walk.add(step);
            if (isMet.test(step)) {
                return Optional.of(walk);
            }
            if (distanceAfter(step, target) < nearest) {
                nearest = distanceAfter(step, target);
                stalled = -1;
            }
            from = after(step);
        }
        return Optional.empty();
    }

    /** A walk of at most {@code horizon} steps that ends with the very step that the target is. */
    public Optional<List<long[]>> reach(long[] start, long[] target, int horizon) {
        return reach(
                start,
                List.of(),
                step -> Arrays.equals(step, 0, netlist.ports(), target, 0, netlist.ports()),
                target,
                horizon);
    }
}
