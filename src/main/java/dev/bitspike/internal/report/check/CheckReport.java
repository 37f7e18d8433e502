package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.Change;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.check.Hypothesis;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.check.RailCoverage;
import dev.bitspike.internal.verify.check.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A check and its diagnosis, as text and JSON. */
public record CheckReport(Verdict verdict, Optional<Diagnosis> diagnosis) {
    private static final int EXPLANATIONS_SHOWN = 20;

    public String text() {
        String scope = verdict.scope().stream().map(line -> line + "\n").collect(Collectors.joining());
        if (verdict.match()) {
            return "MATCH"
                    + (verdict.limits().isEmpty() ? "" : " IN PART (" + String.join("; ", verdict.limits()) + ")")
                    + ": " + Decimals.grouped(verdict.checked()) + " checked, and none differs.\n" + scope;
        }
        String kinds = verdict.bySignal().entrySet().stream()
                .map(entry -> entry.getKey() + " " + Decimals.grouped(entry.getValue()))
                .collect(Collectors.joining(", "));
        return "MISMATCH: " + Decimals.grouped(verdict.mismatches()) + " of " + Decimals.grouped(verdict.checked())
                + " differ (" + kinds + ").\n" + scope
                + verdict.first().map(CheckReport::text).orElse("") + "\n"
                + diagnosis.map(CheckReport::text).orElse("Add --diagnose to search for the cause.\n");
    }

    private static String text(Mismatch first) {
        String where = first.where() instanceof Mismatch.AtRow row
                ? "row " + row.row()
                : first.where() instanceof Mismatch.AtNeuron at
                        ? (at.sample() > 0 ? "sample " + at.sample() + ", " : "") + "step " + at.step() + ", "
                                + Names.printable(at.population()) + " neuron " + at.neuron()
                        : "a row";
        String what = first.expected().isPresent()
                ? first.signal() + " should be " + first.expected().getAsLong() + ", and the device gives "
                        + first.actual()
                : "the " + first.signal() + " is " + first.actual();
        return "\nFirst at " + where + (first.line() > 0 ? " (line " + first.line() + ")" : "") + ": " + what + ".\n"
                + indented(first.working().stream());
    }

    private static String text(Diagnosis diagnosis) {
        List<Hypothesis> found = diagnosis.explanations();
        String rails = RailCoverage.describe(diagnosis.untouchedRails())
                .map(line -> line + "\n")
                .orElse("");
        if (found.isEmpty()) {
            return "No setting explains it (" + Decimals.grouped(diagnosis.tried()) + " tried: " + diagnosis.searched()
                    + ").\n" + (diagnosis.patterns().isEmpty() ? "" : "What the failing rows share:\n")
                    + indented(diagnosis.patterns().stream()) + rails;
        }
        List<String> readings = readings(found);
        String options = settings(found.get(0))
                .map(change -> " --set arithmetic." + change.setting().key() + "=" + change.value())
                .collect(Collectors.joining());
        return (found.size() == 1
                        ? "This explains every row:\n"
                        : "Each of these explains every row, and the file cannot tell them apart:\n")
                + indented(readings.stream().limit(EXPLANATIONS_SHOWN))
                + (readings.size() > EXPLANATIONS_SHOWN
                        ? "  ... and " + (readings.size() - EXPLANATIONS_SHOWN) + " more, in --json\n"
                        : "")
                + rails
                + (options.isEmpty() ? "" : "If the device is right, model it with" + options + "\n");
    }

    /** A line for each explanation. Those that differ only in the value of their last setting share one. */
    private static List<String> readings(List<Hypothesis> found) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (Hypothesis each : found) {
            String value =
                    each.changes().get(each.changes().size() - 1) instanceof Change.OfSetting last ? last.value() : "";
            String text = describe(each);
            values.computeIfAbsent(text.substring(0, text.length() - value.length()), start -> new ArrayList<>())
                    .add(value);
        }
        return values.entrySet().stream()
                .map(line -> line.getKey() + String.join(" or ", line.getValue()))
                .toList();
    }

    private static String describe(Hypothesis hypothesis) {
        return hypothesis.changes().stream().map(Change::describe).collect(Collectors.joining(", and "));
    }

    private static String indented(Stream<String> lines) {
        return lines.map(line -> "  " + line + "\n").collect(Collectors.joining());
    }

    public void json(Json json) {
        json.put("format", 1)
                .put("match", verdict.match())
                .put("checked", verdict.checked())
                .put("mismatches", verdict.mismatches())
                .strings("limits", verdict.limits())
                .strings("scope", verdict.scope());
        json.object(
                "by_signal",
                counts -> verdict.bySignal()
                        .forEach((kind, count) -> counts.put(kind.replace(' ', '_'), count.longValue())));
        json.object("first_mismatch", verdict.first(), CheckReport::json);
        json.objects(
                "explanations",
                diagnosis.map(Diagnosis::explanations).orElse(List.of()),
                (out, each) -> out.object(
                                "changes",
                                changes ->
                                        settings(each).forEach(change -> changes.put(change.setting(), change.value())))
                        .put("time_shift", each.timeShift())
                        .strings(
                                "readback",
                                each.changes().stream()
                                        .flatMap(change -> change instanceof Change.Readback readback
                                                ? Stream.of(Names.key(readback))
                                                : Stream.empty())
                                        .toList())
                        .put("reset", each.reset().map(Names::key).orElse(null))
                        .put("text", describe(each)));
        json.strings("untouched_rails", diagnosis.map(Diagnosis::untouchedRails).orElse(List.of()))
                .strings("patterns", diagnosis.map(Diagnosis::patterns).orElse(List.of()));
    }

    private static void json(Json json, Mismatch first) {
        if (first.where() instanceof Mismatch.AtRow row) {
            json.put("row", row.row());
        } else if (first.where() instanceof Mismatch.AtNeuron at) {
            json.put("sample", at.sample())
                    .put("step", at.step())
                    .put("population", at.population())
                    .put("neuron", at.neuron());
        }
        json.put("line", first.line() > 0 ? (double) first.line() : Double.NaN)
                .put("signal", first.signal())
                .put(
                        "expected",
                        first.expected().isPresent() ? (double) first.expected().getAsLong() : Double.NaN);
        if (Double.isNaN(Decimals.parse(first.actual()))) {
            json.put("actual", first.actual());
        } else {
            json.put("actual", Long.parseLong(first.actual()));
        }
        json.strings("working", first.working());
    }

    private static Stream<Change.OfSetting> settings(Hypothesis hypothesis) {
        return hypothesis.changes().stream()
                .flatMap(change -> change instanceof Change.OfSetting setting ? Stream.of(setting) : Stream.empty());
    }
}
