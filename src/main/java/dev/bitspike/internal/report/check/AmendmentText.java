package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import java.util.List;
import java.util.stream.Stream;

/** Changes to a rule, in words and JSON. */
public final class AmendmentText implements CheckReport.ExplanationText<RuleDiagnosis.AmendedRule> {
    private static final int EXPLANATIONS_SHOWN = 3;

    @Override
    public String subject() {
        return "change to the rule";
    }

    @Override
    public Stream<String> lines(List<RuleDiagnosis.AmendedRule> found) {
        List<RuleDiagnosis.AmendedRule> shown = found.stream()
                .filter(each -> !each.isOfGates() || found.get(0).isOfGates())
                .limit(EXPLANATIONS_SHOWN)
                .toList();
        return Stream.concat(
                shown.stream()
                        .flatMap(each -> Stream.concat(
                                Stream.of("In the device, " + describe(each) + ":"), diff(each.stated(), each.rule()))),
                Stream.of("... and " + (found.size() - shown.size()) + " less likely, in --json")
                        .filter(line -> found.size() > shown.size()));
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

    @Override
    public void json(Json json, RuleDiagnosis.AmendedRule amended) {
        Rule stated = amended.stated();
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
