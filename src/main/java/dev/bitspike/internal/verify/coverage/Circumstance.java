package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.List;

/**
 * A coarse fact about a step, named by a noun phrase. Circumstances say what a run never exercises and what the failing rows share, and their pairs guide the choice of vectors.
 *
 * @param term the term that it is about
 */
public record Circumstance(Kind kind, String name, Term term, List<Constraint> constraints) {
    /** In the order of their weight. */
    public enum Kind {
        SPIKE,
        OVERFLOW,
        TIE,
        BRANCH,
        ROUNDING,
        SIGN,
        ABSENCE,
        SIZE,
        MARGIN
    }

    public boolean occurs(long[] values) {
        return Constraint.allHold(constraints, values) && term.isTaken(values);
    }

    /** Those that range analysis allows, the weightiest first. */
    public static List<Circumstance> of(Domain domain) {
        return new CircumstanceList(domain).all();
    }

    /** Whether a run that lacks it is worth a remark. */
    public boolean isNotable() {
        return kind.compareTo(Kind.SIGN) <= 0;
    }
}
