package dev.bitspike.internal.verify;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.trace.RuleCheck;
import java.util.Optional;
import java.util.function.Supplier;

/** A set of vectors, and how a design did in it. */
record BenchRun(DesignBench bench, String set, RuleCheck check) {
    static BenchRun of(DesignBench bench, String set) {
        return new BenchRun(bench, set, bench.run(set));
    }

    boolean matches() {
        return check.result().match();
    }

    /** Empty if the bench cannot be wired, compiled or run to its end. */
    static Optional<BenchRun> attempt(Supplier<DesignBench> bench, String set) {
        try {
            return Optional.of(of(bench.get(), set));
        } catch (BadInput refused) {
            return Optional.empty();
        }
    }

    /** The same vectors in another bench. */
    Optional<BenchRun> again(Supplier<DesignBench> other) {
        return attempt(other, set);
    }
}
