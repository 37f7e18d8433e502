package dev.bitspike.internal.verify.coverage;

import java.util.List;

/** A case that vectors should reach. It counts only in a step where the term {@code shown} reaches an output. */
public record CoverBin(ScoreGroups.BinGroup group, String name, int shown, List<Constraint> constraints) {
    public boolean isHit(long[] values, boolean[] visible) {
        return visible[shown] && Constraint.allHold(constraints, values);
    }
}
