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

    /** The same vectors in another bench. Empty if that cannot be wired, compiled or run to its end. */
    Optional<BenchRun> again(Supplier<DesignBench> other) {
        try {
            return Optional.of(of(other.get(), set));
        } catch (BadInput refused) {
            return Optional.empty();
        }
    }
}
