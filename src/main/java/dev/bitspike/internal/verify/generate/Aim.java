package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.CoverBin;
import java.util.List;

/** What the solver works toward: constraints that hold while the term {@code shown}, if there is one, reaches an output. */
public record Aim(int shown, List<Constraint> constraints) {
    public static Aim of(CoverBin bin) {
        return new Aim(bin.shown(), bin.constraints());
    }

    public static Aim of(Constraint... constraints) {
        return new Aim(Constraint.NO_TERM, List.of(constraints));
    }
}
