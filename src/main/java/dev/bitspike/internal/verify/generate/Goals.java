package dev.bitspike.internal.verify.generate;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes the {@link Goal}s of a plan. An instance serves one thread. */
public final class Goals {
    private final TestPlan plan;
    private final CornerBiasedRandom random;
    private final WorkBudget budget;
    private final FaultSimulator simulator;
    private final boolean[] visible;

    /** For each term, the boundaries of the operations that make it or use it. */
    private final Map<Integer, List<CoverBin>> boundaries = new HashMap<>();

    public Goals(TestPlan plan, CornerBiasedRandom random, WorkBudget budget) {
        this.budget = budget;
        this.plan = plan;
        this.random = random;
        Netlist netlist = plan.domain().netlist();
        simulator = new FaultSimulator(netlist, 1, budget);
        visible = new boolean[netlist.size()];
        for (CoverBin bin : plan.bins()) {
            Term term = netlist.term(bin.shown());
            if (!(bin.constraints().get(0) instanceof Constraint.BitLevel)) {
                IntStream.concat(
                                IntStream.of(term.slot()),
                                IntStream.range(0, term.op().arity()).map(term::operand))
                        .forEach(slot -> boundaries
                                .computeIfAbsent(slot, key -> new ArrayList<>())
                                .add(bin));
            }
        }
    }

    public Goal of(CoverBin bin) {
        return new Goal() {
            @Override
            public Aim aim() {
                return Aim.of(bin);
            }

            @Override
            public boolean isMetBy(long[] step) {
                budget.spend(step.length);
                return bin.isHit(step, plan.observability().visible(step, visible));
            }
        };
    }

    public Goal of(Mutant mutant) {
        return new Goal() {
            @Override
            public Aim aim() {
                return aimAt(mutant);
            }

            @Override
            public boolean isMetBy(long[] step) {
                return simulator.load(List.of(step)).kills(mutant);
            }
        };
    }

    /** A random aim that may kill the mutant: its hint, a boundary bin of the mutated term or of a term that reads it, or both. */
    private Aim aimAt(Mutant mutant) {
        List<Constraint> constraints = new ArrayList<>(random.percent(85) ? mutant.hint() : List.of());
        int slot = mutant.site();
        int shown = slot;
        for (int hops = random.below(3);
                hops > 0 && !plan.observability().uses(slot).isEmpty() && random.percent(60);
                hops--) {
            slot = random.oneOf(plan.observability().uses(slot)).user().slot();
        }
        if (random.percent(constraints.isEmpty() ? 70 : 35) && boundaries.containsKey(slot)) {
            CoverBin boundary = random.oneOf(requireNonNull(boundaries.get(slot)));
            constraints.addAll(boundary.constraints());
            shown = boundary.shown();
        }
        // A mistake may show where the correct value is hidden, as when it moves a sum off a rail.
        return new Aim(random.percent(90) ? shown : Constraint.NO_TERM, constraints);
    }
}
