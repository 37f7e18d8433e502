package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.support.Decimals;
import java.time.Duration;

/** The time that a proof may take. */
record Deadline(Duration timeout, long endNanos) {
    static Deadline after(Duration timeout) {
        return new Deadline(timeout, System.nanoTime() + timeout.toNanos());
    }

    void check() {
        if (endNanos - System.nanoTime() <= 0) {
            throw passed();
        }
    }

    Duration left() {
        check();
        return Duration.ofNanos(endNanos - System.nanoTime());
    }

    NoProof passed() {
        return new NoProof("it did not finish in " + Decimals.show((double) timeout.toMillis() / 1000)
                + " s; raise --timeout to go on");
    }
}
