package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutatedStep;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Measures what a sequence reaches. Each mutant runs on with a state of its own, and is killed only when an observed output differs. */
public final class SequenceScorer {
    /** A live mutant, with its own values while its state differs from the rule's. */
    private static final class Faulty {
        final Mutant[] mutant;
        long @Nullable [] values;

        Faulty(Mutant mutant) {
            this.mutant = new Mutant[] {mutant};
        }
    }

    private final TestPlan plan;
    private final Netlist netlist;
    private final List<Netlist.Output> observed;
    private final WorkBudget budget;
    private final FaultSimulator simulator;
    private final MutatedStep mutated;
    private final List<Faulty> alive;
    private final List<CoverBin> open;
    private final Set<CoverBin> hit = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Mutant> killed = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The steps since the last reset whose terms may yet come to show, and what is known to show in each. */
    private final List<long[]> pending = new ArrayList<>();

    private final List<boolean[]> shown = new ArrayList<>();

    /** The steps on which no mutant or only some were tried. */
    private long unscored;

    SequenceScorer(TestPlan plan, List<Netlist.Output> observed, WorkBudget budget) {
        this.budget = budget;
        this.plan = plan;
        this.observed = observed;
        netlist = plan.domain().netlist();
        simulator = new FaultSimulator(netlist, 1, budget);
        mutated = new MutatedStep(netlist);
        alive = plan.mutants().stream().map(Faulty::new).collect(Collectors.toCollection(ArrayList::new));
        open = new ArrayList<>(plan.bins());
    }

    public void reset() {
        alive.forEach(faulty -> faulty.values = null);
        pending.clear();
        shown.clear();
    }

    /** A step whose outputs the device will show. */
    public void add(long[] step) {
        if (budget.allowsMore()) {
            simulator.load(List.of(step));
            if (!open.isEmpty()) {
                cover(step);
            }
            alive.removeIf(faulty -> budget.allowsMore() && dies(faulty, step) && killed.add(faulty.mutant[0]));
        }
        unscored += budget.hasStopped() ? 1 : 0;
    }

    private boolean dies(Faulty faulty, long[] step) {
        long[] own = faulty.values;
        if (own == null && !simulator.kills(faulty.mutant[0])) {
            return false;
        }
        if (own == null) {
            own = step.clone();
        }
        System.arraycopy(step, 0, own, 0, netlist.ports() - netlist.states().size());
        budget.spend(own.length);
        mutated.evaluate(own, faulty.mutant);
        if (differ(observed, step, own)) {
            return true;
        }
        faulty.values = differ(netlist.states(), step, own) ? advance(netlist, own) : null;
        return false;
    }

    /** Whether any output differs in the bits that its port has. */
    static boolean differ(List<Netlist.Output> outputs, long[] good, long[] faulty) {
        for (int k = 0; k < outputs.size(); k++) {
            Netlist.Output output = outputs.get(k);
            if (Bits.low(
                            good[output.slot()] ^ faulty[output.slot()],
                            output.type().bits())
                    != 0) {
                return true;
            }
        }
        return false;
    }

    /** A faulty state keeps the bits that its register has. */
    static long[] advance(Netlist netlist, long[] faulty) {
        for (Netlist.Output state : netlist.states()) {
            faulty[state.port()] = Bits.wrap(
                    faulty[state.slot()], state.type().bits(), state.type().isSigned());
        }
        return faulty;
    }

    /** Marks the bins that the step hits. If a state reaches an output now, so does the term that computed it in the step before, so earlier steps are scored again. */
    private void cover(long[] step) {
        pending.add(step);
        shown.add(new boolean[netlist.size()]);
        List<Netlist.Output> newlyShown = observed;
        for (int at = pending.size() - 1; at >= 0 && !newlyShown.isEmpty(); at--) {
            long[] values = pending.get(at);
            boolean[] visible = shown.get(at);
            newlyShown.forEach(output -> visible[output.slot()] = true);
            budget.spend(values.length + open.size());
            plan.observability().spread(values, visible);
            open.removeIf(bin -> bin.isHit(values, visible) && hit.add(bin));
            boolean[] before = shown.get(Math.max(0, at - 1));
            newlyShown = netlist.states().stream()
                    .filter(state -> visible[state.port()] && !before[state.slot()])
                    .toList();
        }
    }

    List<CoverBin> openBins() {
        return List.copyOf(open);
    }

    List<Mutant> survivors() {
        return alive.stream().map(faulty -> faulty.mutant[0]).toList();
    }

    boolean isOpen(CoverBin bin) {
        return !hit.contains(bin);
    }

    boolean isAlive(Mutant mutant) {
        return !killed.contains(mutant);
    }

    /** {@code stopped} holds the phases of the search that its budget cut short. */
    CoverageReport coverageReport(long rows, Set<WorkBudget.SearchPhase> stopped) {
        Set<WorkBudget.SearchPhase> all = budget.stopped();
        all.addAll(stopped);
        return plan.report(rows - unscored, open, survivors(), all);
    }
}
