package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.generate.Aim;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutatedStep;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Carries a difference in a hidden state to an observed output. For a spike, that means bringing the voltage to the threshold before the leak wears the difference away. */
final class Propagation {
    private static final int CANDIDATES = 4;

    private final Netlist netlist;
    private final List<Netlist.Output> observed;
    private final Steering steering;
    private final WorkBudget budget;
    private final MutatedStep mutated;
    private final CornerBiasedRandom random;

    Propagation(Domain domain, List<Netlist.Output> observed, CornerBiasedRandom random, WorkBudget budget) {
        this.budget = budget;
        this.observed = observed;
        this.random = random;
        netlist = domain.netlist();
        steering = new Steering(new Observability(domain, observed), random, budget);
        mutated = new MutatedStep(netlist);
    }

    long evaluations() {
        return steering.evaluations();
    }

    /** The faulty design's values in a step, from its own state. */
    long[] faultyStep(long[] step, long[] faulty, Mutant... mutants) {
        budget.spend(step.length);
        long[] own = faulty.clone();
        System.arraycopy(step, 0, own, 0, netlist.ports() - netlist.states().size());
        mutated.evaluate(own, mutants);
        return own;
    }

    /** A walk in whose last step the two differ at an observed output; empty if none is found. */
    Optional<List<long[]>> expose(long[] start, long[] faultyStart, int horizon, Mutant... mutants) {
        List<long[]> walk = new ArrayList<>();
        long[] good = start;
        long[] faulty = faultyStart;
        Optional<long[]> target = Optional.empty();
        while (walk.size() < horizon && budget.allowsMore()) {
            long[] from = good;
            long[] own = faulty;
            List<Netlist.Output> differing = netlist.states().stream()
                    .filter(state -> from[state.port()] != own[state.port()])
                    .toList();
            if (differing.isEmpty()) {
                return Optional.empty();
            }
            List<Aim> aims = List.of(new Aim(random.oneOf(differing).port(), List.of()));
            target = target.filter(kept -> random.percent(85)).or(() -> steering.target(from, aims, step -> true));
            long[] best = from;
            double bestWorth = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < 2 * CANDIDATES; i++) {
                long[] step = i < CANDIDATES || target.isEmpty()
                        ? steering.stepToward(from, aims)
                        : steering.nearer(from, target.get());
                long[] wrong = faultyStep(step, own, mutants);
                if (SequenceScorer.differ(observed, step, wrong)) {
                    walk.add(step);
                    return Optional.of(walk);
                }
                double worth = (SequenceScorer.differ(netlist.states(), step, wrong) ? 0 : -1e3)
                        - target.map(goal -> steering.distanceAfter(step, goal)).orElse(0.0);
                best = worth > bestWorth ? step : best;
                bestWorth = Math.max(worth, bestWorth);
            }
            walk.add(best);
            faulty = SequenceScorer.advance(netlist, faultyStep(best, own, mutants));
            good = steering.after(best);
        }
        return Optional.empty();
    }
}
