package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A check against a rule and its diagnosis, as text and JSON. */
public record RuleCheckReport(CheckResult result, Optional<RuleDiagnosis> diagnosis) {
    private static final int EXPLANATIONS_SHOWN = 3;

    public String text() {
        return new MatchReport(result).text(diagnosis.map(RuleCheckReport::text));
    }

    public static String text(RuleDiagnosis diagnosis) {
        List<RuleDiagnosis.AmendedRule> found = diagnosis.explanations();
        String notes = new BudgetNote(diagnosis.stopped()).text() + MatchReport.rails(diagnosis.untouchedRails());
        if (found.isEmpty()) {
            return MatchReport.unexplained(
                            "change to the rule", diagnosis.tried(), diagnosis.searched(), diagnosis.patterns())
                    + notes;
        }
        List<RuleDiagnosis.AmendedRule> shown = found.stream()
                .filter(each -> !each.isOfGates() || found.get(0).isOfGates())
                .limit(EXPLANATIONS_SHOWN)
                .toList();
        return MatchReport.heading(found.size())
                + MatchReport.indented(shown.stream()
                        .flatMap(each -> Stream.concat(
                                Stream.of("In the device, " + describe(each) + ":"),
                                diff(diagnosis.stated(), each.rule()))))
                + (found.size() > shown.size()
                        ? "  ... and " + (found.size() - shown.size()) + " less likely, in --json\n"
                        : "")
                + notes;
    }

    private static String describe(RuleDiagnosis.AmendedRule amended) {
        return String.join(", and ", amended.changes());
    }

    /** The lines of each file that the other lacks. */
    private static Stream<String> diff(Rule stated, Rule amended) {
        List<String> before = RuleWriter.text(stated).lines().map(String::strip).toList();
        List<String> after = RuleWriter.text(amended).lines().map(String::strip).toList();
        return Stream.concat(
                before.stream().filter(line -> !after.contains(line)).map(line -> "  - " + line),
                after.stream().filter(line -> !before.contains(line)).map(line -> "  + " + line));
    }

    public void json(Json json) {
        new MatchReport(result)
                .json(json)
                .objects(
                        "explanations",
                        diagnosis.map(RuleDiagnosis::explanations).orElse(List.of()),
                        (out, each) -> json(out, diagnosis.orElseThrow().stated(), each))
                .strings(
                        "untouched_rails",
                        diagnosis.map(RuleDiagnosis::untouchedRails).orElse(List.of()))
                .strings("patterns", diagnosis.map(RuleDiagnosis::patterns).orElse(List.of()));
        diagnosis.ifPresent(each -> new BudgetNote(each.stopped()).json(json));
    }

    private static void json(Json json, Rule stated, RuleDiagnosis.AmendedRule amended) {
        Rule rule = amended.rule();
        json.strings(
                        "lines",
                        Amendment.changedLines(stated, rule).stream()
                                .map(RuleLine::name)
                                .toList())
                .object("changes", changes -> {
                    rule.constants().forEach((name, value) -> {
                        if (!value.equals(stated.constants().get(name))) {
                            changes.put(name, value.longValue());
                        }
                    });
                    if (rule.latency().byOutput().isEmpty() && !rule.latency().equals(stated.latency())) {
                        changes.put("latency", rule.latency().all());
                    } else if (!rule.latency().equals(stated.latency())) {
                        changes.object(
                                "latency",
                                each -> rule.latency()
                                        .byOutput()
                                        .forEach((output, steps) -> each.put(output, steps.longValue())));
                    }
                })
                .put("text", describe(amended))
                .put("rule", RuleWriter.text(rule));
    }
}
