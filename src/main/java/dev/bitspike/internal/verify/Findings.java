package dev.bitspike.internal.verify;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.proof.Proof;
import dev.bitspike.internal.verify.simulator.Counterexample;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The check that a verdict rests on, and what is known of why it failed. The causes are sentences. */
record Findings(
        CheckResult result,
        List<String> causes,
        Optional<Diagnosis<RuleDiagnosis.AmendedRule>> diagnosis,
        Optional<VerifyResult.ShortestFailure> shortest) {
    static Findings none(BenchRun matched) {
        return new Findings(matched.check().result(), List.of(), Optional.empty(), Optional.empty());
    }

    /** Explains a failed simulation. No line of the rule is blamed if an option, the timing or an undefined value accounts for the failure. */
    static Findings inSimulation(BenchRun failed, Optional<Proof> proof, Folder kept) {

        Optional<String> other = OtherCauses.find(failed);
        FailureSearch search = new FailureSearch(failed.bench());
        if (other.isPresent()) {
            return new Findings(
                    withoutLine(search.record(failed.set()).result()),
                    List.of(other.get()),
                    Optional.empty(),
                    Optional.empty());
        }

        CheckResult result = withoutLine(failed.check().result());
        boolean unknown = result.first().orElseThrow().actual().equals(Mismatch.UNKNOWN);
        if (unknown && proof.isEmpty()) {
            requireKnownAfterReset(failed);
        }
        List<String> causes =
                new ArrayList<>(proof.map(each -> causes(each, failed)).orElse(List.of()));
        Optional<Diagnosis<RuleDiagnosis.AmendedRule>> diagnosis =
                unknown && !causes.isEmpty() ? Optional.empty() : Optional.of(RuleDiagnosis.of(failed.check()));
        Optional<VerifyResult.ShortestFailure> shortest = search.shortest(failed, kept);
        if (proof.isEmpty()
                && diagnosis.filter(found -> !found.explanations().isEmpty()).isEmpty()) {
            OtherCauses.secondOpinion(failed).ifPresent(causes::add);
        }
        if (shortest.isEmpty() && !failed.bench().map().hasStatePorts()) {
            causes.add(
                    "The steps since the last reset do not fail alone, so that reset left something behind, or the next step's inputs change the output.");
        }
        return new Findings(result, causes, diagnosis, shortest);
    }

    private static List<String> causes(Proof proof, BenchRun failed) {
        if (proof instanceof Proof.Refuted refuted) {
            return refuted.undefined().isEmpty() ? List.of() : List.of(undefined(refuted));
        }
        if (proof instanceof Proof.Undecided undecided) {
            return undecided.isFlaw() ? List.of("In the design, " + undecided.reason() + ".") : List.of();
        }
        return List.of("The synthesized design is right, and the simulated one is not. " + divergence(failed));
    }

    /** For a counterexample that the simulator does not show. */
    static Findings inSynthesis(Proof.Refuted refuted, BenchRun matched) {
        CheckResult result = refuted.check().result();
        boolean defined = refuted.undefined().isEmpty();
        return new Findings(
                result,
                List.of(
                        defined
                                ? divergence(matched)
                                : undefined(refuted) + " The simulator happens to give a value that does no harm."),
                defined ? Optional.of(RuleDiagnosis.of(refuted.check())) : Optional.empty(),
                matched.bench().map().hasStatePorts()
                        ? Optional.empty()
                        : Optional.of(new VerifyResult.ShortestFailure(
                                Counterexample.in(refuted.check()).get(0),
                                result.first().orElseThrow())));
    }

    private static String undefined(Proof.Refuted refuted) {
        return "The failure depends on a value that a chip may give either way: "
                + String.join("; ", refuted.undefined()) + ".";
    }

    private static String divergence(BenchRun trial) {
        List<String> places = trial.bench().request().sources().divergences();
        return "Synthesis and the simulator read the source differently"
                + (places.isEmpty()
                        ? ": look for an X, a race, a clock that is read as data, a delay, a signal missing from a sensitivity list, or a write past the end of an array."
                        : " at: " + Names.some(places) + ".");
    }

    private static void requireKnownAfterReset(BenchRun trial) {
        DesignBench bench = trial.bench();
        if (!bench.map().hasStatePorts() && trial.check().isWrongAtOnce()) {
            throw new BadInput(
                    bench.request().sources().names() + ": "
                            + trial.check().result().first().orElseThrow().signal()
                            + " is X or Z in the first step after reset, with "
                            + bench.map().describe()
                            + ". Check the level of --reset-port, and that the reset clears every register; --prove names one that it does not.");
        }
    }

    /** A line of the answers' file means nothing to the user, since the file is not kept. */
    private static CheckResult withoutLine(CheckResult checked) {
        return new CheckResult(
                checked.checked(),
                checked.mismatches(),
                checked.bySignal(),
                checked.first()
                        .map(first -> new Mismatch(
                                first.where(), 0, first.signal(), first.expected(), first.actual(), first.working())),
                checked.evidence());
    }
}
