package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A judgement in words and in JSON, the same for every command. */
public record CompareVerdict(Judgement judgement) {
    /** Past this, the populations are left to the JSON, so that the verdict stays on the screen. */
    private static final int MOST_MISMATCHES = 5;

    public String headline() {
        return text().headline(VerdictText.Vocabulary.TEST, grounds());
    }

    public VerdictText text() {
        return new VerdictText(judgement.verdict());
    }

    private String grounds() {
        String gates = Decimals.counted(judgement.checks().size(), "gate");
        int failed = judgement.failedChecks().size();
        return switch (judgement.status()) {
            case PASS -> gates + " held, and no busy population is far from float's rate";
            case FAIL ->
                Stream.of(
                                judgement.failsOnFloat() ? "float is not what the framework computes" : "",
                                judgement.failsOnRates()
                                        ? "the firing of "
                                                + Decimals.counted(
                                                        judgement.mismatches().size(), "population")
                                                + " is far from float's"
                                        : "",
                                failed > 0 ? "failed " + failed + " of " + gates : "")
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining("; "));
            case NOT_JUDGED -> {
                if (judgement.fixedFired() && judgement.floatFired()) {
                    yield "no gate was given. For a pass or a fail, add one, such as --min-f1 0.95";
                }
                yield "nothing fired"
                        + (judgement.fixedFired() ? " in float" : judgement.floatFired() ? " on the integer core" : "");
            }
        };
    }

    public static Page.Tone tone(Verdict.Status status) {
        return switch (status) {
            case PASS -> Page.Tone.GOOD;
            case FAIL -> Page.Tone.BAD;
            case NOT_JUDGED -> Page.Tone.NEUTRAL;
        };
    }

    /** Float against the framework, and then a line for each rate mismatch and each gate. */
    public List<String> reasons() {
        int unlisted = judgement.mismatches().size() - MOST_MISMATCHES;
        return Stream.of(
                        judgement.expected().stream()
                                .flatMap(expected -> new ExpectationReport(expected).lines().stream()),
                        judgement.mismatches().stream()
                                .limit(MOST_MISMATCHES)
                                .map(each -> (judgement.enforced() ? "FAILED: " : "Warning: ") + each.reason() + "."),
                        Stream.of("The JSON lists " + unlisted + " more.").filter(line -> unlisted > 0),
                        judgement.checks().stream()
                                .map(check -> (check.passed() ? "Passed --" : "FAILED --") + check.gate() + ": "
                                        + check.reason() + "."))
                .flatMap(lines -> lines)
                .toList();
    }

    /** The members {@code verdict} and {@code passed}. */
    public static Json status(Json json, Verdict.Status status) {
        return json.put("verdict", Names.key(status)).put("passed", status != Verdict.Status.FAIL);
    }

    /** The members that a command gives at its top level too. */
    public Json summary(Json json) {
        return text().json(status(json, judgement.status()))
                .object("expected", judgement.expected(), (out, expected) -> new ExpectationReport(expected).json(out));
    }

    public void json(Json json) {
        summary(json)
                .objects(
                        "gates",
                        judgement.checks(),
                        (out, check) -> out.put("gate", check.gate())
                                .put("limit", check.limit())
                                .put("value", check.value())
                                .put("passed", check.passed())
                                .put("reason", check.reason()))
                .objects(
                        "rate_mismatches",
                        judgement.mismatches(),
                        (out, each) -> out.put("population", each.population())
                                .put("spikes_fixed", each.fixed())
                                .put("spikes_float", each.reference())
                                .put("reason", each.reason()));
    }
}
