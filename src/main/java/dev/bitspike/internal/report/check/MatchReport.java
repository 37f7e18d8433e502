package dev.bitspike.internal.report.check;

import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Mismatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every check says of its verdict and its first mismatch. */
public record MatchReport(CheckResult result) {
    public String text() {
        return headline()
                + verdict().lines().stream().map(line -> line + "\n").collect(Collectors.joining())
                + result.first().map(MatchReport::text).orElse("");
    }

    private VerdictText verdict() {
        return new VerdictText(result.verdict());
    }

    String headline() {
        return verdict().headline(VerdictText.Vocabulary.MATCH, grounds()) + "\n";
    }

    String grounds() {
        if (result.mismatches() == 0) {
            return Decimals.grouped(result.checked()) + " checked, and none differs";
        }
        String kinds = result.bySignal().entrySet().stream()
                .map(entry -> entry.getKey() + " " + Decimals.grouped(entry.getValue()))
                .collect(Collectors.joining(", "));
        return Decimals.grouped(result.mismatches()) + " of " + Decimals.grouped(result.checked()) + " differ (" + kinds
                + ")";
    }

    public static String text(Mismatch first) {
        String what = first.expected().isPresent()
                ? first.signal() + " should be " + first.expected().getAsLong() + ", and the device gives "
                        + first.actual()
                : "the " + first.signal() + " is " + first.actual();
        return "\nFirst at " + where(first.where()) + (first.line() > 0 ? " (line " + first.line() + ")" : "") + ": "
                + what + ".\n" + indented(first.working().stream());
    }

    private static String where(Mismatch.Where where) {
        if (where instanceof Mismatch.AtNeuron at) {
            return (at.sample() > 0 ? "sample " + at.sample() + ", " : "") + "step " + at.step() + ", "
                    + Names.printable(at.population()) + " neuron " + at.neuron();
        }
        return where instanceof Mismatch.AtRow at
                ? "row " + at.row()
                : where instanceof Mismatch.AtStep at ? "step " + at.step() : "a row";
    }

    static String indented(Stream<String> lines) {
        return lines.map(line -> "  " + line + "\n").collect(Collectors.joining());
    }

    public Json json(Json json) {
        return verdict()
                .json(json.put("format", 1)
                        .put("match", result.match())
                        .put("checked", result.checked())
                        .put("mismatches", result.mismatches())
                        .strings("limits", result.evidence().limits())
                        .strings("scope", verdict().lines())
                        .object(
                                "by_signal",
                                counts -> result.bySignal()
                                        .forEach(
                                                (kind, count) -> counts.put(kind.replace(' ', '_'), count.longValue())))
                        .object("first_mismatch", result.first(), MatchReport::json));
    }

    static void json(Json json, Mismatch first) {
        if (first.where() instanceof Mismatch.AtRow at) {
            json.put("row", at.row());
        } else if (first.where() instanceof Mismatch.AtStep at) {
            json.put("step", at.step());
        } else if (first.where() instanceof Mismatch.AtNeuron at) {
            json.put("sample", at.sample())
                    .put("step", at.step())
                    .put("population", at.population())
                    .put("neuron", at.neuron());
        }
        json.put("line", first.line() > 0 ? (double) first.line() : Double.NaN).put("signal", first.signal());
        first.expected().ifPresentOrElse(value -> json.put("expected", value), () -> json.putNull("expected"));
        if (Double.isNaN(Decimals.parse(first.actual()))) {
            json.put("actual", first.actual());
        } else {
            json.put("actual", Long.parseLong(first.actual()));
        }
        json.strings("working", first.working());
    }
}
