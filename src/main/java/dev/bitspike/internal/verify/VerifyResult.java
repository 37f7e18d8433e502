package dev.bitspike.internal.verify;

import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.simulator.Counterexample;
import dev.bitspike.internal.verify.simulator.HdlSimulator;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.util.List;
import java.util.Optional;

/**
 * What became of a design.
 *
 * @param wiring how its ports were joined to the rule
 * @param stimulus the rows that it was given, and their coverage
 * @param causes of a failure, where they lie outside the rule's lines, as sentences
 * @param shortest the shortest failing input that was found, with its mismatch
 * @param waves that input's waveform, as a VCD file; empty if the simulator shows no failure
 */
public record VerifyResult(
        String design,
        HdlSimulator simulator,
        String wiring,
        Netlist rule,
        ExportResult stimulus,
        CheckResult result,
        List<String> causes,
        Optional<Diagnosis<RuleDiagnosis.AmendedRule>> diagnosis,
        Optional<ShortestFailure> shortest,
        Optional<ProofVerdict> proof,
        String waves) {
    public record ShortestFailure(Counterexample input, Mismatch mismatch) {}

    /** {@code reason} is a clause. */
    public record ProofVerdict(Verdict.Status status, String reason, boolean required) {
        /** An undecided proof takes nothing from a simulation that matched, unless it was required. */
        boolean fails() {
            return status == Verdict.Status.FAIL || (required && status != Verdict.Status.PASS);
        }
    }

    public boolean passed() {
        return result.match() && proof.filter(ProofVerdict::fails).isEmpty();
    }
}
