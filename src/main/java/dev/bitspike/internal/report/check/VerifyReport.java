package dev.bitspike.internal.report.check;

import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.export.ExportReport;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import dev.bitspike.internal.verify.VerifyResult;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A design's verdict, diagnosis and proof, as text and JSON. {@code waves} and {@code folder} say where those were left. */
public record VerifyReport(VerifyResult result, Optional<Path> waves, Optional<Path> folder) {
    private static final int MOST_STEPS = 12;

    public String text() {
        CheckResult checked = result.result();
        StringBuilder text = new StringBuilder(headlines())
                .append(Format.wrap("Design: " + result.design() + ", run in "
                        + result.simulator().title() + " with " + result.wiring() + "."));
        new VerdictText(checked.verdict()).lines().forEach(line -> text.append(Format.wrap(line)));
        if (checked.match()) {
            text.append('\n').append(ExportReport.coverageText(result.stimulus()));
        } else {
            result.causes().forEach(cause -> text.append('\n').append(Format.wrap(cause)));
            text.append(result.diagnosis()
                            .map(found -> "\n" + check().text(found))
                            .orElse(""))
                    .append(result.shortest()
                            .map(this::text)
                            .orElseGet(() -> MatchReport.text(checked.first().orElseThrow())));
        }
        String files = waves.map(file -> "Waveform: " + Names.printable(file.toString()) + "\n")
                        .orElse("")
                + folder.map(out -> "Run it again: make -C " + Shell.word(Names.printable(out.toString())) + "\n")
                        .orElse("");
        return text + (files.isEmpty() ? "" : "\n" + files);
    }

    private CheckReport<RuleDiagnosis.AmendedRule> check() {
        return new CheckReport<>(result.result(), result.diagnosis(), new AmendmentText());
    }

    /** The headlines of the simulation and of the proof. If only one of them failed, it comes first. */
    private String headlines() {
        String match = Format.wrap(new MatchReport(result.result()).headline().strip());
        return result.proof()
                .map(proof -> {
                    String own = Format.wrap(new VerdictText(
                                    new Verdict(proof.status(), result.result().evidence()))
                            .headline(VerdictText.Vocabulary.PROOF, proof.reason()));
                    if (!result.result().match()) {
                        return proof.status() == Verdict.Status.PASS ? match + own : own + match;
                    }
                    return proof.status() == Verdict.Status.PASS
                            ? own
                                    + new VerdictText(result.result().verdict())
                                            .secondHeadline(
                                                    VerdictText.Vocabulary.MATCH,
                                                    new MatchReport(result.result()).grounds())
                                    + "\n"
                            : (result.passed() ? "" : "FAIL: --require-proof was given, and there is no proof.\n")
                                    + own
                                    + match;
                })
                .orElse(match);
    }

    private String text(VerifyResult.ShortestFailure failure) {
        Netlist rule = result.rule();
        List<long[]> steps = failure.input().steps();
        List<Integer> inputs = IntStream.range(
                        0, rule.rule().ports(Port.Role.INPUT).size())
                .boxed()
                .toList();
        TextTable table = new TextTable(Stream.of(
                        Stream.of("step"),
                        inputs.stream().map(slot -> rule.port(slot).name()),
                        rule.outputs().stream().map(Netlist.Output::name))
                .flatMap(part -> part)
                .toArray(String[]::new));
        for (int step = Math.max(0, steps.size() - MOST_STEPS); step < steps.size(); step++) {
            long[] values = steps.get(step);
            table.row(Stream.of(
                            Stream.of((long) step + 1),
                            inputs.stream().map(slot -> values[slot]),
                            rule.outputs().stream().map(output -> values[output.slot()]))
                    .flatMap(part -> part)
                    .map(String::valueOf)
                    .toArray(String[]::new));
        }
        String registers =
                WorkedStep.ports(rule, steps.get(0), slot -> rule.port(slot).role() == Port.Role.REGISTER);
        Mismatch mismatch = failure.mismatch();
        return "\nThe shortest failing input found has " + Decimals.counted(steps.size(), "step") + " from reset"
                + (registers.isEmpty() ? "" : ", with " + registers) + ". By the rule"
                + (steps.size() > MOST_STEPS ? ", its last " + MOST_STEPS + " are:\n" : ":\n")
                + MatchReport.indented(table.toString().lines())
                + "In the last, " + mismatch.signal() + " should be "
                + mismatch.expected().orElseThrow() + ", and the design gives " + mismatch.actual() + ".\n"
                + MatchReport.indented(WorkedStep.lines(rule, steps.get(steps.size() - 1)).stream());
    }

    public void json(Json json) {
        check().json(json);
        json.put("passed", result.passed())
                .put("simulator", Names.key(result.simulator()))
                .put("wiring", result.wiring())
                .put(
                        "proof",
                        result.proof()
                                .map(proof -> VerdictText.Vocabulary.PROOF
                                        .word(proof.status())
                                        .toLowerCase(Locale.ROOT))
                                .orElse(null))
                .put(
                        "proof_reason",
                        result.proof().map(VerifyResult.ProofVerdict::reason).orElse(null))
                .strings("assumptions", result.result().evidence().assumptions())
                .strings("causes", result.causes())
                .object("shortest", result.shortest(), this::json)
                .put("waves", waves.map(Path::toString).orElse(null))
                .object("stimulus", stimulus -> result.stimulus().json(stimulus, true));
    }

    private void json(Json json, VerifyResult.ShortestFailure failure) {
        Netlist rule = result.rule();
        json.objects(
                        "steps",
                        failure.input().steps(),
                        (step, values) -> IntStream.range(
                                        0, rule.ports() - rule.states().size())
                                .forEach(slot -> step.put(rule.port(slot).name(), values[slot])))
                .put("signal", failure.mismatch().signal())
                .put("expected", failure.mismatch().expected().orElseThrow())
                .put("actual", failure.mismatch().actual())
                .strings("working", failure.mismatch().working());
    }
}
