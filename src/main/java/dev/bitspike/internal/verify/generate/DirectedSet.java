package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Chooses the directed vectors of a rule: solved steps that reach every bin and kill every mutant, and then those that combine the most circumstances. */
public final class DirectedSet {
    /** A set is filled up to this. It is longer only if its bins and mutants need more. */
    public static final int ROWS = 1024;

    private static final long SEED = 0x5EED;

    /** How often each open goal is tried, round by round. */
    private static final int[] QUICK_TRIES = {4, 16};

    private static final int[] LONG_TRIES = {100, 600};

    /** The steps that the later rounds may work out in all, which bounds the time that impossible goals take. */
    private static final long EFFORT = 150_000;

    /** Once a row meets its own goal, the solver tries to make it meet this many others too. */
    private static final int COMPANIONS = 3;

    private static final int CANDIDATES = 8;
    /** Putting a goal into a set costs as much as evaluating so many terms. */
    private static final long SET_COST = 6;

    /** The filling ends after so many turns in a row that find nothing new. */
    private static final int PATIENCE = 100;

    private final TestPlan plan;
    private final Netlist netlist;
    private final CornerBiasedRandom random = new CornerBiasedRandom(SEED);
    private final WorkBudget budget;
    private final Solver solver;
    private final Goals goals;
    private final Scorer scorer;
    private final List<long[]> rows = new ArrayList<>();

    private DirectedSet(TestPlan plan, WorkBudget budget) {
        this.budget = budget;
        this.plan = plan;
        netlist = plan.domain().netlist();
        solver = new Solver(plan.observability(), port -> true, random, budget);
        goals = new Goals(plan, random, budget);
        scorer = new Scorer(plan, budget);
    }

    public static List<long[]> of(TestPlan plan) {
        DirectedSet set = new DirectedSet(plan, plan.budget().then(WorkBudget.SearchPhase.GOALS));
        plan.witnesses().stream().filter(set.scorer::add).forEach(set.rows::add);
        Arrays.stream(LONG_TRIES).forEach(set::round);
        boolean isCutShort = set.budget.hasStopped();
        set.budget.begin(WorkBudget.SearchPhase.FILL);
        if (!isCutShort) {
            set.dropRedundant();
        }
        set.rows.addAll(IdleSteps.of(plan.domain(), set.solver, set.budget));
        if (isCutShort) {
            set.addUnscored();
        }
        set.fill();
        plan.noteStops(set.budget.stopped());
        if (set.rows.isEmpty()) {
            set.rows.add(random(plan.observability(), List.of(), SEED).get());
        }
        return set.rows;
    }

    /** Tries each goal a few times, adds the steps that it finds to a list, and returns what is left. */
    static Scorer survey(TestPlan plan, List<long[]> found) {
        DirectedSet set = new DirectedSet(plan, plan.budget());
        Arrays.stream(QUICK_TRIES).forEach(set::round);
        found.addAll(set.rows);
        return set.scorer;
    }

    private void round(int tries) {
        round(scorer.openBins(), goals::of, tries);
        round(scorer.survivors(), goals::of, tries);
    }

    /** Endless steps, each solved for a random bin. */
    public static Supplier<long[]> random(Observability observability, List<CoverBin> bins, long seed) {
        CornerBiasedRandom random = new CornerBiasedRandom(seed);
        Solver solver = new Solver(observability, port -> true, random, WorkBudget.unlimited());
        Domain domain = observability.domain();
        return () -> {
            for (int attempt = 0; attempt < EFFORT; attempt++) {
                long[] step = solver.shuffle(domain.netlist().start());
                solver.solve(step, bins.isEmpty() ? List.of() : List.of(Aim.of(random.oneOf(bins))));
                if (domain.allows(step)) {
                    return step;
                }
            }
            throw noStep(domain);
        };
    }

    private static BadInput noStep(Domain domain) {
        return new BadInput(
                domain.netlist().rule().name()
                        + ": no step was found that keeps every state inside its type. Check the types, and the values given to --fix.");
    }

    private <T> void round(List<T> open, Function<T, Goal> goalOf, int tries) {
        Set<T> stillOpen = Collections.newSetFromMap(new IdentityHashMap<>());
        stillOpen.addAll(open);
        for (T item : random.shuffled(open)) {
            if ((tries > QUICK_TRIES[0] && solver.evaluations() > EFFORT) || budget.hasStopped()) {
                return;
            }
            if (stillOpen.contains(item)
                    && attempt(goalOf.apply(item), tries, () -> goalOf.apply(random.oneOf(open)))) {
                budget.spend(SET_COST * open.size());
                stillOpen.clear();
                stillOpen.addAll(open);
            }
        }
    }

    private boolean attempt(Goal goal, int tries, Supplier<Goal> others) {
        Optional<long[]> row = solve(goal, tries, others);
        row.ifPresent(scorer::add);
        row.ifPresent(rows::add);
        return row.isPresent();
    }

    private Optional<long[]> solve(Goal goal, int tries, Supplier<Goal> others) {
        for (int attempt = 0; attempt < tries && budget.allowsMore(); attempt++) {
            Aim aim = goal.aim();
            long[] step = solver.shuffle(netlist.start());
            solver.solve(step, List.of(aim));
            if (plan.domain().allows(step) && goal.isMetBy(step)) {
                return Optional.of(withCompanions(step, goal, aim, others));
            }
        }
        return Optional.empty();
    }

    private long[] withCompanions(long[] step, Goal first, Aim firstAim, Supplier<Goal> others) {
        List<Goal> met = new ArrayList<>(List.of(first));
        List<Aim> aims = new ArrayList<>(List.of(firstAim));
        long[] best = step;
        for (int i = 0; i < COMPANIONS; i++) {
            Goal other = others.get();
            long[] trial = best.clone();
            aims.add(other.aim());
            met.add(other);
            if (solver.solve(trial, aims) && met.stream().allMatch(goal -> goal.isMetBy(trial))) {
                best = trial;
            } else {
                aims.remove(aims.size() - 1);
                met.remove(met.size() - 1);
            }
        }
        return best;
    }

    /** Scores the rows again from the last, and drops those that add nothing. The later rows were the hard ones to find, and they meet most goals of the earlier ones too. */
    private void dropRedundant() {
        Collections.reverse(rows);
        Scorer again = new Scorer(plan, budget);
        rows.removeIf(row -> !again.add(row));
    }

    /** In a long rule, scoring a row costs far more than solving one. So what is left of the budget goes to rows for open goals, unscored. */
    private void addUnscored() {
        List<CoverBin> bins = scorer.openBins();
        List<Mutant> mutants = scorer.survivors();
        int open = bins.size() + mutants.size();
        Supplier<Goal> any = () -> {
            int index = random.below(open);
            return index < bins.size() ? goals.of(bins.get(index)) : goals.of(mutants.get(index - bins.size()));
        };
        for (int turn = 0; turn < open && rows.size() < ROWS && budget.allowsMore(); turn++) {
            solve(any.get(), 1, any).ifPresent(rows::add);
        }
    }

    private void fill() {
        if (rows.size() >= ROWS || !budget.allowsMore()) {
            return;
        }
        Crosses crosses = new Crosses(plan.observability(), budget);
        rows.stream().takeWhile(row -> budget.allowsMore()).forEach(crosses::add);
        for (int idle = 0; rows.size() < ROWS && idle < PATIENCE && budget.allowsMore(); idle++) {
            long[] best = null;
            int most = 0;
            for (int i = 0; i < CANDIDATES; i++) {
                long[] step = solver.shuffle(netlist.start());
                solver.solve(step, crosses.unmetPair(random));
                int gain = plan.domain().allows(step) ? crosses.gain(step) : 0;
                best = gain > most ? step : best;
                most = Math.max(most, gain);
            }
            if (best != null) {
                crosses.add(best);
                rows.add(best);
                idle = 0;
            }
        }
    }
}
