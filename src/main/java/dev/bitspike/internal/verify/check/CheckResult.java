package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.Verdict;
import java.util.Map;
import java.util.Optional;

/**
 * The result of a check.
 *
 * @param checked rows compared; for a spike list, the neuron updates that it speaks for
 * @param mismatches how many of them differ
 * @param bySignal the differences of each kind, in a fixed order
 */
public record CheckResult(
        long checked, long mismatches, Map<String, Long> bySignal, Optional<Mismatch> first, Evidence evidence) {
    public Verdict verdict() {
        return Verdict.of(mismatches > 0, evidence);
    }

    public boolean match() {
        return verdict().isPass();
    }

    public CheckResult with(Evidence other) {
        return new CheckResult(checked, mismatches, bySignal, first, other);
    }
}
