package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.mutation.FaultSimulator;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutatedStep;
import java.util.ArrayList;
import java.util.List;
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
    private final FaultSimulator simulator;
    private final MutatedStep mutated;
    private final List<Faulty> alive;
    private final List<CoverBin> open;

    /** The steps since the last reset whose terms may yet come to show, and what is known to show in each. */
    private final List<long[]> pending = new ArrayList<>();

    private final List<boolean[]> shown = new ArrayList<>();

    public SequenceScorer(TestPlan plan, List<Netlist.Output> observed) {
        this.plan = plan;
        this.observed = observed;
        netlist = plan.domain().netlist();
        simulator = new FaultSimulator(netlist, 1);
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
        simulator.load(List.of(step));
        alive.removeIf(faulty -> dies(faulty, step));
        if (!open.isEmpty()) {
            cover(step);
        }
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
        mutated.evaluate(own, faulty.mutant);
        if (differ(observed, step, own)) {
            return true;
        }
        faulty.values = differ(netlist.states(), step, own) ? advance(netlist, own) : null;
        return false;
    }

    /** On the bits of their ports. */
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

    /** A state that shows in this step makes its next value show in the step before, and so on backward. */
    private void cover(long[] step) {
        pending.add(step);
        shown.add(new boolean[netlist.size()]);
        List<Netlist.Output> newlyShown = observed;
        for (int at = pending.size() - 1; at >= 0 && !newlyShown.isEmpty(); at--) {
            long[] values = pending.get(at);
            boolean[] visible = shown.get(at);
            newlyShown.forEach(output -> visible[output.slot()] = true);
            plan.observability().spread(values, visible);
            open.removeIf(bin -> bin.isHit(values, visible));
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
        return open.stream().anyMatch(each -> each.name().equals(bin.name()));
    }

    boolean isAlive(Mutant mutant) {
        return alive.stream().anyMatch(faulty -> faulty.mutant[0].name().equals(mutant.name()));
    }

    public CoverageReport strength(long rows) {
        return plan.report(rows, open, survivors());
    }
}
