package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.trace.RuleCheck;
import java.util.List;

/** What a proof of equivalence came to. It is about the design as synthesis reads it. */
public sealed interface Proof {
    /** The assumptions and the doubts are clauses. */
    record Proved(List<String> assumptions, List<String> doubts) implements Proof {}

    /**
     * Some rows make the design differ.
     *
     * @param rows those that show it, for a bench
     * @param check the synthesized design in those rows
     * @param undefined the values that it needs and that the source leaves open, as clauses
     */
    record Refuted(List<SequenceRow> rows, RuleCheck check, List<String> undefined) implements Proof {}

    /**
     * Neither was shown.
     *
     * @param isFlaw whether the reason lies in the design
     * @param simulated whether the synthesized design matched in rows of the simulator
     */
    record Undecided(String reason, boolean isFlaw, boolean simulated) implements Proof {}
}
