package dev.bitspike.internal.verify.check;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The work that a diagnosis may do. The unit is about one term of a rule evaluated in one row, and never time, so the result is the same on
 * any machine. Each phase has the same allowance, so that none starves the next. An instance serves one thread.
 */
public final class DiagnosisBudget {
    /** The names are JSON values. */
    public enum Phase {
        VALUES("other values of registers and constants"),
        SINGLES("single changes"),
        PAIRS("pairs of changes"),
        TRIPLES("triples of changes"),
        CONFIRMATION("changes that fit the rows at the first mismatch, against the whole file");

        private final String subject;

        Phase(String subject) {
            this.subject = subject;
        }

        /** What the phase tries, in the plural. */
        public String subject() {
            return subject;
        }
    }

    /** What it costs to read one cell of a device's file. */
    public static final int CELL_COST = 30;

    private final long allowance;
    private final long[] spent = new long[Phase.values().length];
    private final Set<Phase> stopped = EnumSet.noneOf(Phase.class);

    public DiagnosisBudget(long allowance) {
        this.allowance = allowance;
    }

    public void spend(Phase phase, long work) {
        spent[phase.ordinal()] += work;
    }

    /** Ask only when there is work to do: a refusal is remembered, and reported as a phase that stopped early. */
    public boolean allowsMore(Phase phase) {
        if (spent[phase.ordinal()] >= allowance) {
            stop(phase);
        }
        return !stopped.contains(phase);
    }

    public void stop(Phase phase) {
        stopped.add(phase);
    }

    /** How many tries of this cost a phase's allowance holds, and at least one. */
    public long triesOf(long cost) {
        return Math.max(1, allowance / cost);
    }

    public List<Phase> stopped() {
        return List.copyOf(stopped);
    }
}
