package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.ReferenceDesign;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.export.Bench;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.SequenceExport;
import dev.bitspike.internal.verify.export.UnitExport;
import dev.bitspike.internal.verify.sequence.SequenceBuilder;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** From a design's sources and its rule to a verdict: it reads the ports, writes the adapter, simulates, proves, and on a failure diagnoses and shrinks. */
public final class Verification {
    private static final String MAIN = ".";
    private static final String FAILURE = "failure";
    private static final String PROOF = "proof";
    private static final String WAVES = "failure.vcd";

    private final VerifyRequest request;
    private final Workspace workspace;
    private final Netlist netlist;
    private final DesignRunner runner;
    private final UnitUnderTest unit;
    private final PortMap map;
    private final DesignInstance instance;
    private final int latency;
    private final Bench bench;

    /** The files that make a folder which runs without Bitspike. */
    private final Set<String> kept = new LinkedHashSet<>();

    private final Folder recorded;
    private List<SequenceRow> mainRows = List.of();

    /** The folder of the vectors that the verdict rests on. */
    private String judged = MAIN;

    private Verification(VerifyRequest request, Workspace workspace) {
        this.request = request;
        this.workspace = workspace;
        recorded = name -> {
            kept.add(name);
            return workspace.open(name);
        };
        netlist = request.rule();
        unit = request.shape().unit(netlist);
        runner = new DesignRunner(workspace, request);
        map = new PortMap(request.top(), runner.ports(), unit.domain(), request.ports());
        instance = new DesignInstance(map, request.parameters());
        List<Integer> lateness = map.read().stream()
                .map(wire -> netlist.rule().latency().of(wire.output().name()))
                .distinct()
                .toList();
        latency = Collections.max(lateness);
        if (map.hasStatePorts() && lateness.size() > 1) {
            throw new BadInput(netlist.rule().name()
                    + ": a design with its state on ports needs one latency for all outputs. Write latency: N.");
        }
        List<VectorColumn> outputs =
                map.read().stream().map(PortMap.ReadSlice::column).toList();
        List<VectorColumn> columns = map.hasStatePorts()
                ? Stream.concat(unit.columns().stream().filter(column -> !column.isOutput()), outputs.stream())
                        .toList()
                : SequenceExport.columns(netlist, outputs);
        boolean vhdl = request.sources().isVhdl();
        bench = new Bench(
                columns,
                new ReferenceDesign(
                        Map.of(),
                        Map.of(),
                        Map.of(
                                vhdl ? "adapter.vhd" : "adapter.v",
                                instance.adapter(columns, map.hasStatePorts() ? latency : 0, vhdl))),
                Optional.of(netlist.rule().latency()).filter(each -> !map.hasStatePorts()));
    }

    /** {@code out} gets a folder that runs the same test with make. */
    public static VerifyResult of(VerifyRequest request, Optional<Folder> out) {
        if (request.prove()) {
            Prover.requireTools();
        }
        try (Workspace workspace = new Workspace()) {
            Verification verification = new Verification(request, workspace);
            VerifyResult result = verification.run();
            out.ifPresent(verification::keep);
            return result;
        }
    }

    private VerifyResult run() {
        ExportResult stimulus = writeStimulus();
        bench.writeShared(recorded);
        RuleCheck check = runner.run(MAIN, netlist, map.hasStatePorts(), Optional.empty());
        requireKnownAfterReset(check);
        Optional<Proof> proof = Optional.empty();
        if (request.prove()) {
            Miter miter = new Miter(unit.domain(), map, latency);
            Proof.ProofStatus refuted = Proof.ProofStatus.REFUTED;
            if (!check.result().match()) {
                proof = Optional.of(
                        new Proof(refuted, "the simulation already shows a difference", miter.assumptions()));
            } else {
                Prover.CheckerAnswer answer =
                        new Prover(workspace, runner, request.timeout()).check(miter, instance, request.sources());
                check = answer instanceof Prover.Differs differs
                        ? replay(differs.rows()).orElse(check)
                        : check;
                proof = Optional.of(
                        check.result().match()
                                ? new Proof(
                                        answer instanceof Prover.Equivalent
                                                ? Proof.ProofStatus.PROVED
                                                : Proof.ProofStatus.UNDECIDED,
                                        reason(answer),
                                        miter.assumptions())
                                : new Proof(
                                        refuted,
                                        "the model checker found an input that the sequence lacks, and the simulator confirms it",
                                        miter.assumptions()));
            }
        }
        Optional<RuleDiagnosis> diagnosis =
                Optional.of(check).filter(each -> !each.result().match()).map(RuleDiagnosis::of);
        Optional<VerifyResult.ShortestFailure> shortest = check.result().match() ? Optional.empty() : shortest(check);
        return new VerifyResult(
                Names.printable(request.top()) + " in " + request.sources().names(),
                runner.simulator(),
                map.describe(),
                netlist,
                stimulus,
                verdict(check.result()),
                diagnosis,
                shortest,
                proof,
                workspace.text(WAVES));
    }

    private static String reason(Prover.CheckerAnswer answer) {
        return answer instanceof Prover.Unknown unknown
                ? unknown.reason()
                : answer instanceof Prover.Differs
                        ? "the model checker found a difference that the simulator does not show; look for an x, or a register that no reset clears"
                        : "no input of any length makes an observed output differ from the rule";
    }

    private ExportResult writeStimulus() {
        ExportResult.Subject subject = new ExportResult.OfRule(netlist);
        if (map.hasStatePorts()) {
            return UnitExport.writeRows(subject, unit, request.shape(), bench, recorded, 1);
        }
        SequenceRequest sequence = new SequenceRequest(
                map.read().stream().map(PortMap.ReadSlice::output).toList(),
                request.rows(),
                request.shape().seed(),
                map.has(PortMap.ByReset.class));
        SequenceBuilder.BuiltSequence built = SequenceExport.build(unit, request.shape(), sequence);
        mainRows = built.rows();
        SequenceExport.writeRows(bench, netlist, mainRows, recorded);
        return SequenceExport.result(subject, unit.domain(), request.shape().fixedIn(unit), sequence, built);
    }

    private void requireKnownAfterReset(RuleCheck check) {
        check.result()
                .first()
                .filter(first ->
                        first.actual().equals(Mismatch.UNKNOWN) && !map.hasStatePorts() && check.isWrongAtOnce())
                .ifPresent(first -> {
                    throw new BadInput(request.sources().names() + ": " + first.signal()
                            + " is X or Z in the first step after reset, with " + map.describe()
                            + ". Check the level of --reset-port, and that the reset clears every register.");
                });
    }

    /** A line of the answers' file means nothing to the user, since the file is not kept. */
    private CheckResult verdict(CheckResult checked) {
        EvidenceBuilder evidence = checked.evidence().and();
        map.limits().forEach(evidence::doubt);
        return new CheckResult(
                checked.checked(),
                checked.mismatches(),
                checked.bySignal(),
                checked.first()
                        .map(first -> new Mismatch(
                                first.where(), 0, first.signal(), first.expected(), first.actual(), first.working())),
                evidence.build());
    }

    /** Runs a counterexample, ahead of the main rows if a reset can part them, so that a diagnosis has both. Empty if the design does not fail. */
    private Optional<RuleCheck> replay(List<SequenceRow> found) {
        List<SequenceRow> rows = new ArrayList<>();
        long[] values = netlist.start();
        for (SequenceRow row : found) {
            System.arraycopy(
                    row.values(),
                    0,
                    values,
                    0,
                    netlist.ports()
                            - (map.hasStatePorts() ? 0 : netlist.states().size()));
            if (row.reset()) {
                netlist.restart(values);
            } else if (!netlist.staysInTypes(netlist.evaluate(values)) && !map.hasStatePorts()) {
                throw netlist.leavesType(values, "in a sequence from reset that the model checker found");
            }
            rows.add(new SequenceRow(row.reset(), values.clone()));
            netlist.advance(values);
        }
        if (map.hasStatePorts()) {
            UnitExport.writeSteps(
                    bench,
                    rows.stream()
                            .filter(row -> !row.reset())
                            .map(SequenceRow::values)
                            .filter(netlist::staysInTypes)
                            .toList(),
                    workspace.sub(PROOF));
        } else {
            rows.addAll(map.has(PortMap.ByReset.class) ? mainRows : List.of());
            SequenceExport.writeRows(bench, netlist, rows, workspace.sub(PROOF));
        }
        Optional<RuleCheck> failed = Optional.of(runner.run(PROOF, netlist, map.hasStatePorts(), Optional.empty()))
                .filter(check -> !check.result().match());
        judged = failed.isPresent() ? PROOF : MAIN;
        return failed;
    }

    /** Leaves a waveform of the shortest failing input, or else of all the rows. */
    private Optional<VerifyResult.ShortestFailure> shortest(RuleCheck check) {
        if (map.hasStatePorts()) {
            runner.run(judged, netlist, true, Optional.of(WAVES));
            return Optional.empty();
        }
        List<Counterexample> found = Counterexample.in(check);
        Counterexample best = found.get(0);
        Shrinker shrinker = new Shrinker(unit.domain());
        // Without a reset only one input can be tried in a run. Verilator takes seconds to build each run.
        for (int round = map.has(PortMap.ByReset.class) ? runner.simulator() == HdlSimulator.VERILATOR ? 1 : 3 : 0;
                round > 0;
                round--) {
            Counterexample before = best;
            best = failing(shrinker.proposals(best))
                    .filter(each -> each.steps().size() < before.steps().size())
                    .orElse(best);
            round = best.equals(before) ? 0 : round;
        }
        Counterexample input = best;
        SequenceExport.writeRows(bench, netlist, input.rows(unit.domain(), latency), recorded.sub(FAILURE));
        Optional<Mismatch> mismatch =
                runner.run(FAILURE, netlist, false, Optional.of(WAVES)).result().first();
        if (mismatch.isEmpty()) {
            // It needs what came before the reset, so the reset leaves something behind.
            kept.removeIf(name -> name.startsWith(FAILURE + "/"));
            runner.run(judged, netlist, false, Optional.of(WAVES));
        }
        return mismatch.map(first -> new VerifyResult.ShortestFailure(input, first));
    }

    /** The shortest start of any of the proposals in which the design fails. */
    private Optional<Counterexample> failing(List<Counterexample> proposals) {
        if (proposals.isEmpty()) {
            return Optional.empty();
        }
        SequenceExport.writeRows(
                bench,
                netlist,
                proposals.stream()
                        .flatMap(each -> each.rows(unit.domain(), latency).stream())
                        .toList(),
                workspace.sub("shorter"));
        return Counterexample.in(runner.run("shorter", netlist, false, Optional.empty())).stream()
                .findFirst();
    }

    private void keep(Folder out) {
        request.sources().write(out);
        for (String name : kept) {
            if (name.startsWith("adapter.")) {
                out.offer(name, workspace.text(name));
            } else {
                out.write(name, workspace.text(name));
            }
        }
        out.write(
                "design.mk",
                "SIM = " + Names.key(runner.simulator()) + "\nSOURCES = "
                        + String.join(" ", request.sources().compiled()) + "\n");
    }
}
