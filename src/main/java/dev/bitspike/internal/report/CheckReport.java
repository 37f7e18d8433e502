package dev.bitspike.internal.report;

import dev.bitspike.internal.check.Change;
import dev.bitspike.internal.check.Diagnosis;
import dev.bitspike.internal.check.Hypothesis;
import dev.bitspike.internal.check.Mismatch;
import dev.bitspike.internal.check.Verdict;
import dev.bitspike.internal.formats.Json;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Names;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A check and its diagnosis, as text and JSON. */
public record CheckReport(Verdict verdict, Optional<Diagnosis> diagnosis) {
    private static final int EXPLANATIONS_SHOWN = 5;
    private static final int EXPLANATIONS_WRITTEN = 100;

    public String text() {
        String scope = verdict.scope().stream().map(line -> line + "\n").collect(Collectors.joining());
        if (verdict.match()) {
            return "MATCH: " + Decimals.grouped(verdict.checked()) + " checked, and none differs.\n" + scope;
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
        String where = first.where() instanceof Mismatch.Row row
                ? "row " + row.row()
                : first.where() instanceof Mismatch.Neuron at
                        ? (at.sample() > 0 ? "sample " + at.sample() + ", " : "") + "step " + at.step() + ", "
                                + Names.printable(at.population()) + " neuron " + at.neuron()
                        : "a row";
        String what = first.expected().isPresent()
                ? first.signal() + " should be " + first.expected().getAsLong() + ", and the device gives "
                        + first.actual()
                : "the " + first.signal() + " is " + first.actual();
        return "\nFirst at " + where + (first.line() > 0 ? " (line " + first.line() + ")" : "") + ": " + what + ".\n"
                + first.working().stream().map(line -> "  " + line + "\n").collect(Collectors.joining());
    }

    private static String text(Diagnosis diagnosis) {
        List<Hypothesis> found = diagnosis.explanations();
        if (found.isEmpty()) {
            return "No setting explains it (" + Decimals.grouped(diagnosis.tried()) + " tried: " + diagnosis.searched()
                    + ").\n" + (diagnosis.patterns().isEmpty() ? "" : "What the failing rows share:\n")
                    + diagnosis.patterns().stream()
                            .map(line -> "  " + line + "\n")
                            .collect(Collectors.joining());
        }
        String options = settings(found.get(0))
                .map(change -> " --set arithmetic." + change.setting().key() + "=" + change.value())
                .collect(Collectors.joining());
        return (found.size() == 1
                        ? "This explains every row:\n"
                        : "Each of these explains every row, and the file cannot tell them apart:\n")
                + found.stream()
                        .limit(EXPLANATIONS_SHOWN)
                        .map(each -> "  "
                                + each.changes().stream().map(Change::describe).collect(Collectors.joining(", and "))
                                + "\n")
                        .collect(Collectors.joining())
                + (found.size() > EXPLANATIONS_SHOWN
                        ? "  ... and " + (found.size() - EXPLANATIONS_SHOWN) + " more\n"
                        : "")
                + (options.isEmpty() ? "" : "If the device is right, model it with" + options + "\n");
    }

    public void json(Json json) {
        json.put("format", 1)
                .put("match", verdict.match())
                .put("checked", verdict.checked())
                .put("mismatches", verdict.mismatches())
                .strings("scope", verdict.scope());
        json.object(
                "by_signal",
                counts -> verdict.bySignal()
                        .forEach((kind, count) -> counts.put(kind.replace(' ', '_'), count.longValue())));
        json.object("first_mismatch", verdict.first(), CheckReport::json);
        json.objects(
                "explanations",
                diagnosis.map(Diagnosis::explanations).orElse(List.of()).stream()
                        .limit(EXPLANATIONS_WRITTEN)
                        .toList(),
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
                        .put(
                                "text",
                                each.changes().stream().map(Change::describe).collect(Collectors.joining(", and "))));
        json.strings("patterns", diagnosis.map(Diagnosis::patterns).orElse(List.of()));
    }

    private static void json(Json json, Mismatch first) {
        if (first.where() instanceof Mismatch.Row row) {
            json.put("row", row.row());
        } else if (first.where() instanceof Mismatch.Neuron at) {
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
