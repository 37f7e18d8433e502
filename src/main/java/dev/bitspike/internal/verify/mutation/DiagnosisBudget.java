package dev.bitspike.internal.verify.mutation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The work that a diagnosis may do. The unit is about one term of a rule evaluated in one row, and never time, so the result is the same on
 * any machine. Each phase has the same allowance, so that none starves the next. An instance serves one thread.
 */
public final class DiagnosisBudget {
    /** What it costs to read one cell of a device's file. */
    public static final int CELL_COST = 30;

    private final long allowance;
    private final long[] spent = new long[DiagnosisPhase.values().length];
    private final Set<DiagnosisPhase> stopped = EnumSet.noneOf(DiagnosisPhase.class);

    public DiagnosisBudget(long allowance) {
        this.allowance = allowance;
    }

    public void spend(DiagnosisPhase phase, long work) {
        spent[phase.ordinal()] += work;
    }

    /** Ask only when there is work to do: a refusal is remembered, and reported as a phase that stopped early. */
    public boolean allowsMore(DiagnosisPhase phase) {
        if (spent[phase.ordinal()] >= allowance) {
            stop(phase);
        }
        return !stopped.contains(phase);
    }

    public void stop(DiagnosisPhase phase) {
        stopped.add(phase);
    }

    /** How many tries of this cost a phase's allowance holds, and at least one. */
    public long triesOf(long cost) {
        return Math.max(1, allowance / cost);
    }

    public List<DiagnosisPhase> stopped() {
        return List.copyOf(stopped);
    }
}
