package dev.bitspike.internal.verify.simulator;

import java.util.List;

/**
 * The outcome of a proof of equivalence.
 *
 * @param reason how it came about, as a clause
 * @param assumptions what was taken for granted
 */
public record Proof(ProofStatus status, String reason, List<String> assumptions) {
    public enum ProofStatus {
        PROVED,
        REFUTED,
        UNDECIDED
    }
}
