package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.generate.Aim;
import dev.bitspike.internal.verify.generate.Crosses;
import dev.bitspike.internal.verify.generate.Goal;
import dev.bitspike.internal.verify.generate.Goals;
import dev.bitspike.internal.verify.generate.Solver;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Builds stimulus from reset. For each open bin and live mutant it steers the state, through the inputs alone, to a step that meets it, and then carries the effect to an observed output. A walk is kept only if it works. The rows that are left go to pairs of circumstances, to resets and to long runs.
 */
public final class SequenceBuilder {
    /** The longest walk to a goal, round by round, so that the cheap goals are met first. */
    private static final int[] HORIZONS = {3, 12, 60, 60, 300, 1500};

    private static final int TRIES = 6;

    /** The steps that the search for goals may work out for each row, which bounds the time that impossible ones take. */
    private static final long EFFORT = 350;

    /** The share of the rows that the goals may take. */
    private static final double FOR_GOALS = 0.8;

    public record BuiltSequence(List<SequenceRow> rows, CoverageReport coverageReport, Domain reachable) {}

    private final SequenceRequest request;
    private final Netlist netlist;
    private final int latency;
    private final CornerBiasedRandom random;
    private final TestPlan plan;
    private final WorkBudget budget;
    /** Scoring goes on beside the other phases, so it has its share apart. */
    private final WorkBudget scoring;

    private final SequenceScorer scorer;
    private final Goals goals;
    private final Crosses crosses;
    private final Solver everything;
    private final Steering steering;
    private final Propagation propagation;
    private final List<Netlist.Output> hidden;
    private final boolean hasRegisters;
    private final List<SequenceRow> rows = new ArrayList<>();

    /** The values with which the next step begins. */
    private long[] current;

    private SequenceBuilder(Domain reachable, SequenceRequest request, WorkBudget whole) {
        this.request = request;
        netlist = reachable.netlist();
        latency = request.latency(netlist);
        random = new CornerBiasedRandom(request.seed());
        plan = TestPlan.of(reachable, whole);
        int lengths = 1 + (request.rows() - 1) / SequenceRequest.DEFAULT_ROWS;
        budget = whole.then(WorkBudget.SearchPhase.GOALS, lengths);
        scoring = whole.then(WorkBudget.SearchPhase.SCORING, lengths);
        scorer = new SequenceScorer(plan, request.observed(), scoring);
        goals = new Goals(plan, random, budget);
        crosses = new Crosses(plan.observability(), budget);
        everything = new Solver(plan.observability(), port -> true, random, budget);
        steering = new Steering(plan.observability(), random, budget);
        propagation = new Propagation(reachable, request.observed(), random, budget);
        hidden = netlist.states().stream()
                .filter(state -> !request.observed().contains(state))
                .toList();
        hasRegisters = netlist.rule().ports(Port.Role.REGISTER).stream()
                .anyMatch(port -> !reachable.range(netlist.slot(port.name())).isSingle());
        current = netlist.start();
    }

    public static BuiltSequence build(Domain domain, SequenceRequest request) {
        return build(domain, request, WorkBudget.of(domain.netlist()));
    }

    public static BuiltSequence build(Domain domain, SequenceRequest request, WorkBudget budget) {
        int least = 2 * request.latency(domain.netlist()) + 2;
        if (request.rows() < least) {
            throw new BadInput("--rows " + request.rows() + " leaves no step to compare after the reset. Use at least "
                    + least + ".");
        }
        SequenceBuilder builder = new SequenceBuilder(Reachability.within(domain, request.rows()), request, budget);
        builder.reset(builder.everything.shuffle(builder.netlist.start()));
        for (int horizon : HORIZONS) {
            builder.meetGoals(horizon);
        }
        builder.budget.begin(WorkBudget.SearchPhase.FILL);
        builder.fill();
        builder.flush();
        return new BuiltSequence(
                builder.rows,
                builder.scorer.coverageReport(builder.rows.size(), builder.budget.stopped()),
                builder.plan.domain());
    }

    /** The rows that may still be added, less those that a late device needs to show its last answers. */
    private int room() {
        return request.rows() - rows.size() - latency;
    }

    private int resetCost() {
        return 2 * latency + 1;
    }

    private void flush() {
        for (int i = 0; i < latency && !rows.isEmpty(); i++) {
            rows.add(new SequenceRow(false, steering.anyStep(current)));
            current = steering.after(rows.get(rows.size() - 1).values());
        }
    }

    /** The registers of the step, with the states at their start. */
    private long[] restarted(long[] step) {
        long[] start = step.clone();
        netlist.restart(start);
        return start;
    }

    /**
     * Adds a reset with random inputs, which it must override. A design with latency may have pipeline stages that no
     * reset clears, so it gets idle inputs, and enough rows to empty them.
     */
    private void reset(long[] registers) {
        flush();
        current = restarted(registers);
        long[] applied = everything.shuffle(netlist.start());
        for (int slot = 0; slot < netlist.ports(); slot++) {
            boolean isInput = netlist.port(slot).role() == Port.Role.INPUT;
            applied[slot] = !isInput
                    ? current[slot]
                    : latency > 0 || rows.isEmpty() ? plan.domain().values(slot).floor(0) : applied[slot];
        }
        rows.addAll(Collections.nCopies(latency + 1, new SequenceRow(true, applied)));
        scorer.reset();
    }

    private void take(List<long[]> walk) {
        for (long[] step : walk) {
            rows.add(new SequenceRow(false, step));
            scorer.add(step);
            if (budget.allowsMore()) {
                crosses.add(step);
            }
            current = steering.after(step);
        }
    }

    private boolean hasMeansForGoals() {
        return rows.size() < FOR_GOALS * request.rows()
                && steering.evaluations() + propagation.evaluations()
                        < EFFORT * Math.max(request.rows(), SequenceRequest.DEFAULT_ROWS)
                && !scoring.hasStopped()
                && budget.allowsMore();
    }

    private void meetGoals(int horizon) {
        for (Mutant mutant : random.shuffled(scorer.survivors())) {
            for (int attempt = 0; attempt < TRIES && hasMeansForGoals() && scorer.isAlive(mutant); attempt++) {
                Goal goal = goals.of(mutant);
                attempt(List.of(goal.aim()), goal::isMetBy, horizon, mutant);
            }
        }
        for (CoverBin bin : random.shuffled(scorer.openBins())) {
            // A walk can meet the goal and still not score the bin, so the tries end with the first walk that is kept.
            Goal goal = goals.of(bin);
            boolean walked = false;
            for (int attempt = 0; attempt < TRIES && !walked && hasMeansForGoals() && scorer.isOpen(bin); attempt++) {
                walked = attempt(List.of(goal.aim()), goal::isMetBy, horizon);
            }
        }
    }

    /** Walks to a step that meets the goal, from here or from a reset with registers that suit it, and on until its effect shows. */
    private boolean attempt(List<Aim> aims, Predicate<long[]> isMet, int horizon, Mutant... mutants) {
        Optional<long[]> target = steering.target(current, aims, isMet);
        boolean resets =
                request.canReset() && (hasRegisters ? target.isEmpty() || random.percent(25) : random.percent(15));
        if (resets && hasRegisters) {
            long[] step = everything.shuffle(netlist.start());
            everything.solve(step, aims);
            target = Optional.of(step).filter(plan.domain()::allows).filter(isMet);
        }
        int room = room() - (resets ? resetCost() : 0);
        if (target.isEmpty() || room < 1) {
            return false;
        }
        long[] start = resets ? restarted(target.get()) : current;
        Optional<List<long[]>> walk = steering.reach(start, aims, isMet, target.get(), Math.min(horizon, room))
                .flatMap(steps -> shown(steps, Math.min(horizon + 3, room - steps.size()), mutants));
        if (walk.isPresent() && resets) {
            reset(start);
        }
        walk.ifPresent(this::take);
        return walk.isPresent();
    }

    /** The walk, followed by steps that carry the mutant's effect to an observed output. With no mutant, the effect is an error of 1 in a hidden state. */
    private Optional<List<long[]>> shown(List<long[]> walk, int horizon, Mutant... mutants) {
        long[] last = walk.get(walk.size() - 1);
        long[] faulty = propagation.faultyStep(last, last, mutants);
        if (mutants.length == 0 ? hidden.isEmpty() : SequenceScorer.differ(request.observed(), last, faulty)) {
            return Optional.of(walk);
        }
        if (mutants.length == 0) {
            faulty[random.oneOf(hidden).slot()] += random.percent(50) ? 1 : -1;
        }
        return propagation
                .expose(steering.after(last), SequenceScorer.advance(netlist, faulty), horizon, mutants)
                .map(more -> Stream.concat(walk.stream(), more.stream()).toList());
    }

    private void fill() {
        for (int failures = 0; room() > 0; ) {
            int before = rows.size();
            int turn = failures > 30 ? 0 : random.below(40);
            if (turn < 2) {
                longRun();
            } else if (turn < 4 && request.canReset() && room() > resetCost()) {
                resetMidway();
            } else if (budget.allowsMore()) {
                List<Aim> pair = crosses.unmetPair(random);
                attempt(
                        pair,
                        step -> pair.stream().allMatch(aim -> Constraint.allHold(aim.constraints(), step))
                                && crosses.gain(step) > 0,
                        HORIZONS[2]);
            }
            failures = rows.size() > before ? 0 : failures + 1;
        }
    }

    /** One input held, none, or random ones, for long enough that a leak settles and a timer runs out. */
    private void longRun() {
        int kind = random.below(4);
        long[] held = steering.anyStep(current);
        for (int slot = 0; slot < netlist.ports() && kind == 0; slot++) {
            held[slot] = netlist.port(slot).role() == Port.Role.INPUT
                    ? plan.domain().values(slot).floor(0)
                    : held[slot];
        }
        for (int left = 2 + random.below(random.percent(8) ? 300 : 24); left > 0 && room() > 0; left--) {
            long[] step = kind < 2 ? steering.withInputsOf(held, current) : steering.anyStep(current);
            take(List.of(step));
            if (left == 1) {
                shown(List.of(step), Math.min(HORIZONS[2], room()))
                        .ifPresent(walk -> take(walk.subList(1, walk.size())));
            }
        }
    }

    /** A reset while a state is away from its start, followed by steps that would show if it were kept. */
    private void resetMidway() {
        if (netlist.states().isEmpty()) {
            reset(everything.shuffle(netlist.start()));
            return;
        }
        Netlist.Output state = random.oneOf(netlist.states());
        Constraint moved = new Constraint.Interval(
                state.slot(), Constraint.NO_TERM, Range.of(netlist.constant(state.port())), false);
        List<Aim> aims = List.of(Aim.of(moved));
        steering.target(current, aims, moved::holds)
                .flatMap(target -> steering.reach(
                        current, aims, moved::holds, target, Math.min(HORIZONS[2], room() - resetCost())))
                .ifPresent(this::take);
        long kept = current[state.port()];
        reset(hasRegisters && random.percent(70) ? everything.shuffle(netlist.start()) : current);
        long[] faulty = current.clone();
        faulty[state.port()] = kept;
        propagation.expose(current, faulty, Math.min(HORIZONS[2], room())).ifPresent(this::take);
    }
}
