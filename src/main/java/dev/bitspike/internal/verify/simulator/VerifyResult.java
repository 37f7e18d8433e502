package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.util.Optional;

/**
 * What became of a design.
 *
 * @param wiring how its ports were joined to the rule
 * @param stimulus the rows that it was given, and their strength
 * @param shortest the shortest failing input that was found, with its mismatch
 * @param waves that input's waveform, as a VCD file; empty if all agrees
 */
public record VerifyResult(
        String design,
        HdlSimulator simulator,
        String wiring,
        Netlist rule,
        ExportResult stimulus,
        CheckResult result,
        Optional<RuleDiagnosis> diagnosis,
        Optional<ShortestFailure> shortest,
        Optional<Proof> proof,
        String waves) {
    public record ShortestFailure(Counterexample input, Mismatch mismatch) {}

    /** An undecided proof takes nothing from a simulation that matched. */
    public boolean passed() {
        return result.match()
                && proof.filter(each -> each.status() == Proof.ProofStatus.REFUTED)
                        .isEmpty();
    }
}
