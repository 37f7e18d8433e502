package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Netlist;
import java.util.EnumSet;
import java.util.Set;

/**
 * The work that the search for a rule's vectors may do. The unit is one term evaluated in one step, and never time, so the result is the
 * same on any machine. Each phase has a share, so that none starves the next, and inherits what the earlier ones left. An instance serves
 * one thread.
 */
public final class WorkBudget {
    /** The phases in their order. The names are JSON values. */
    public enum SearchPhase {
        SURVEY(20),
        PROOFS(15),
        GOALS(20),
        FILL(15),
        SCORING(30);

        private final int percent;

        SearchPhase(int percent) {
            this.percent = percent;
        }
    }

    private static final long BASE_TERMS = 1_800_000_000L;

    /** Each state has logic of its own to be searched, as each channel of the extension has. */
    private static final long TERMS_PER_STATE = 200_000_000;

    private static final long MOST_TERMS = 6_000_000_000L;

    private final long total;
    private final Set<SearchPhase> stopped = EnumSet.noneOf(SearchPhase.class);
    private SearchPhase phase = SearchPhase.SURVEY;
    private long left;

    public WorkBudget(long total) {
        this.total = total;
        left = share(phase);
    }

    public static WorkBudget of(Netlist netlist) {
        return new WorkBudget(Math.min(
                MOST_TERMS, BASE_TERMS + TERMS_PER_STATE * netlist.states().size()));
    }

    public static WorkBudget unlimited() {
        return new WorkBudget(Long.MAX_VALUE / 2);
    }

    private long share(SearchPhase of) {
        return total / 100 * of.percent;
    }

    /** A copy for a later phase, which leaves this one as it is, so that several threads can go on from one plan. */
    public WorkBudget then(SearchPhase next) {
        return then(next, 1);
    }

    /** The same, with every later share multiplied, for a user who asks for so many times the usual rows. */
    public WorkBudget then(SearchPhase next, int times) {
        WorkBudget budget = new WorkBudget(total * Math.min(times, Long.MAX_VALUE / 2 / Math.max(1, total)));
        budget.left = left;
        budget.stopped.addAll(stopped);
        budget.begin(next);
        return budget;
    }

    public void begin(SearchPhase next) {
        phase = next;
        left = Math.max(0, left) + share(next);
    }

    public void spend(long terms) {
        left -= terms;
    }

    /** Ask only when there is work to do: a refusal is remembered, and reported as a phase that stopped early. */
    public boolean allowsMore() {
        if (left <= 0) {
            stopped.add(phase);
        }
        return left > 0;
    }

    /** Whether work of the present phase was refused. */
    public boolean hasStopped() {
        return stopped.contains(phase);
    }

    public Set<SearchPhase> stopped() {
        return EnumSet.copyOf(stopped);
    }
}
