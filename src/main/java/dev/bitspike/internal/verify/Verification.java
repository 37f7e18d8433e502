package dev.bitspike.internal.verify;

import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.SequenceExport;
import dev.bitspike.internal.verify.export.UnitExport;
import dev.bitspike.internal.verify.proof.Proof;
import dev.bitspike.internal.verify.proof.Prover;
import dev.bitspike.internal.verify.sequence.SequenceBuilder;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.simulator.DesignRunner;
import dev.bitspike.internal.verify.simulator.Workspace;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** From a design's sources and its rule to a verdict: it simulates, proves, and on a failure looks for the cause. */
public final class Verification {
    private static final String PROOF = "proof";
    private static final String UNMET = "unmet.txt";

    private final VerifyRequest request;
    private final Workspace workspace;

    /** The files that make a folder which runs without Bitspike. */
    private final Set<String> kept = new LinkedHashSet<>();

    private final Folder recorded;
    private final List<SequenceRow> mainRows = new ArrayList<>();
    private final ExportResult stimulus;

    /** The simulation that the verdict rests on. */
    private BenchRun trial;

    private Verification(VerifyRequest request, Workspace workspace) {
        this.request = request;
        this.workspace = workspace;
        recorded = name -> {
            kept.add(name);
            return workspace.open(name);
        };
        DesignBench bench = DesignBench.of(request, workspace);
        stimulus = writeStimulus(bench);
        bench.files().writeShared(recorded);
        trial = OtherCauses.fairest(BenchRun.of(bench, DesignBench.MAIN));
    }

    /** {@code out} gets a folder that runs the same test with make. */
    public static VerifyResult of(VerifyRequest request, Optional<Folder> out) {
        if (request.proof() != VerifyRequest.ProofNeed.NONE) {
            Prover.requireTools();
        }
        try (Workspace workspace = new Workspace()) {
            Verification verification = new Verification(request, workspace);
            VerifyResult result = verification.run();
            out.ifPresent(folder -> verification.keep(folder, result));
            return result;
        }
    }

    private ExportResult writeStimulus(DesignBench bench) {
        ExportResult.Subject subject = new ExportResult.OfRule(request.rule());
        UnitUnderTest unit = bench.unit();
        if (bench.map().hasStatePorts()) {
            return UnitExport.writeRows(subject, unit, request.shape(), bench.files(), recorded, 1);
        }
        SequenceRequest sequence = new SequenceRequest(
                bench.map().read().stream().map(PortMap.ReadSlice::output).toList(),
                request.rows(),
                request.shape().seed(),
                bench.map().has(PortMap.ByReset.class));
        SequenceBuilder.BuiltSequence built = SequenceExport.build(unit, request.shape(), sequence);
        mainRows.addAll(built.rows());
        bench.write(mainRows, recorded);
        return SequenceExport.result(subject, unit.domain(), request.shape().fixedIn(unit), sequence, built);
    }

    private VerifyResult run() {
        Optional<Proof> proof =
                request.proof() == VerifyRequest.ProofNeed.NONE ? Optional.empty() : Optional.of(prove());
        Optional<Proof.Refuted> refuted =
                proof.filter(Proof.Refuted.class::isInstance).map(Proof.Refuted.class::cast);
        Findings findings = !trial.matches()
                ? Findings.inSimulation(trial, proof, recorded)
                : refuted.map(found -> Findings.inSynthesis(found, trial)).orElseGet(() -> Findings.none(trial));
        DesignBench bench = trial.bench();
        return new VerifyResult(
                Names.printable(request.top()) + " in " + request.sources().names(),
                bench.runner().simulator(),
                bench.map().describe(),
                request.rule(),
                stimulus,
                findings.result().with(evidence(findings.result().evidence(), proof)),
                findings.causes(),
                findings.diagnosis(),
                findings.shortest(),
                proof.map(this::verdict),
                // The simulator stamps the dump with the date, and no result may depend on that.
                workspace.text(FailureSearch.WAVES).replaceFirst("(?s)\\$date\\b.*?\\$end\\s*", ""));
    }

    /** A counterexample is run in the simulator too. */
    private Proof prove() {
        DesignBench bench = trial.bench();
        if (bench.map().hasStatePorts()) {
            trial.check().source().read(row -> mainRows.add(new SequenceRow(false, row.ports())));
        }
        Proof proof = Prover.prove(
                workspace, request.sources(), bench.instance(), bench.unit().domain(), mainRows, request.timeout());
        if (proof instanceof Proof.Refuted refuted && trial.matches()) {
            bench.write(refuted.rows(), recorded.sub(PROOF));
            // A design may end the simulation in these rows, by a check of its own. The counterexample still stands.
            trial = BenchRun.attempt(() -> bench, PROOF)
                    .filter(replay -> !replay.matches())
                    .orElse(trial);
        }
        return proof;
    }

    private VerifyResult.ProofVerdict verdict(Proof proof) {
        boolean required = request.proof() == VerifyRequest.ProofNeed.REQUIRED;
        if (proof instanceof Proof.Proved) {
            return new VerifyResult.ProofVerdict(
                    Verdict.Status.PASS,
                    "no input of any length makes an observed output of the synthesized design differ from the rule",
                    required);
        }
        if (proof instanceof Proof.Undecided undecided && trial.matches()) {
            return new VerifyResult.ProofVerdict(Verdict.Status.NOT_JUDGED, undecided.reason(), required);
        }
        return new VerifyResult.ProofVerdict(
                Verdict.Status.FAIL,
                trial.matches()
                        ? "the synthesized design differs from the rule, though the simulator does not show it"
                        : trial.set().equals(PROOF)
                                ? "the model checker found an input that the sequence lacks, and the simulator confirms it"
                                : "the simulation already shows a difference",
                required);
    }

    private Evidence evidence(Evidence compared, Optional<Proof> proof) {
        EvidenceBuilder evidence = compared.and().view(Evidence.SourceView.SIMULATION);
        trial.bench().files().describe(evidence);
        Proof outcome = proof.orElse(null);
        if (outcome instanceof Proof.Proved proved) {
            proved.assumptions().forEach(evidence::assumes);
            proved.doubts().forEach(evidence::doubt);
            evidence.proved();
        } else if (outcome instanceof Proof.Undecided undecided && undecided.isFlaw()) {
            evidence.doubt(undecided.reason());
        }
        if (outcome != null && !(outcome instanceof Proof.Undecided undecided && !undecided.simulated())) {
            evidence.view(Evidence.SourceView.SYNTHESIS);
        } else if (!request.sources().divergences().isEmpty()) {
            evidence.note("Synthesis may read it differently at: "
                    + Names.some(request.sources().divergences()) + "."
                    + (outcome == null && !request.sources().isVhdl() ? " --prove reads it so." : ""));
        }
        return evidence.build();
    }

    /** Writes the folder that repeats the test. Running make in it fails whenever this verdict does. */
    private void keep(Folder out, VerifyResult result) {
        DesignRunner runner = trial.bench().runner();
        trial.bench().files().writeShared(recorded);
        if (result.passed()) {
            // The folder only simulates. So its pass repeats the doubts that the proof raised, but does not claim the
            // proof.
            EvidenceBuilder evidence = evidence(trial.check().result().evidence(), Optional.empty())
                    .and();
            Set<String> own = Set.copyOf(evidence.build().doubts());
            result.result().evidence().doubts().stream()
                    .filter(doubt -> !own.contains(doubt))
                    .forEach(evidence::doubt);
            VerdictText.writeForBench(recorded, evidence.build());
        }
        runner.sources().write(out);
        for (String name : kept) {
            if (name.startsWith("adapter.")) {
                out.offer(name, workspace.text(name));
            } else {
                out.write(name, workspace.text(name));
            }
        }
        boolean unmet = trial.matches() && !result.passed();
        if (unmet) {
            out.write(
                    UNMET,
                    "FAIL: the vectors match, but the proof did not pass: "
                            + result.proof().orElseThrow().reason() + ". "
                            + result.causes().stream().map(cause -> cause + " ").collect(Collectors.joining())
                            + "Only bitspike verify can judge that again.\n");
        }
        out.write(
                "design.mk",
                "SIM = " + Names.key(runner.simulator()) + "\nSOURCES = "
                        + String.join(" ", runner.sources().compiled()) + "\n"
                        + (runner.flags().isEmpty()
                                ? ""
                                : "FLAGS = $(if $(filter icarus,$(SIM))," + String.join(" ", runner.flags()) + ")\n")
                        + (kept.contains(PROOF + "/vectors.hex") ? "SET = . " + PROOF + "\n" : "")
                        + (unmet ? "UNMET = " + UNMET + "\n" : ""));
    }
}
