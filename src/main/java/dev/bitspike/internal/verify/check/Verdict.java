package dev.bitspike.internal.verify.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The result of a check.
 *
 * @param checked rows compared; for a spike list, the neuron updates that it speaks for
 * @param mismatches how many of them differ
 * @param bySignal the differences of each kind, in a fixed order
 * @param limits the ways in which less than the whole was checked, as clauses for the verdict's own line
 * @param scope what was compared, and what was not
 */
public record Verdict(
        long checked,
        long mismatches,
        Map<String, Long> bySignal,
        Optional<Mismatch> first,
        List<String> limits,
        List<String> scope) {
    public boolean match() {
        return mismatches == 0 && checked > 0;
    }
}
