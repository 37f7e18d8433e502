package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.model.Change;
import dev.bitspike.internal.verify.model.Hypothesis;
import dev.bitspike.internal.verify.model.SettingSearch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A check and its diagnosis, as text and JSON. */
public record CheckReport(CheckResult result, Optional<SettingSearch> diagnosis) {
    private static final int EXPLANATIONS_SHOWN = 20;

    public String text() {
        return new MatchReport(result).text(diagnosis.map(CheckReport::text));
    }

    private static String text(SettingSearch diagnosis) {
        List<Hypothesis> found = diagnosis.explanations();
        String notes = new BudgetNote(diagnosis.stopped()).text() + MatchReport.rails(diagnosis.untouchedRails());
        if (found.isEmpty()) {
            return MatchReport.unexplained("setting", diagnosis.tried(), diagnosis.searched(), diagnosis.patterns())
                    + notes;
        }
        List<String> readings = readings(found);
        String options = overrides(found.get(0))
                .map(set -> " --set " + Shell.word(set.path() + "=" + set.value()))
                .collect(Collectors.joining());
        return MatchReport.heading(found.size())
                + MatchReport.indented(readings.stream().limit(EXPLANATIONS_SHOWN))
                + (readings.size() > EXPLANATIONS_SHOWN
                        ? "  ... and " + (readings.size() - EXPLANATIONS_SHOWN) + " more, in --json\n"
                        : "")
                + notes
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

    public void json(Json json) {
        new MatchReport(result).json(json);
        json.objects(
                "explanations",
                diagnosis.map(SettingSearch::explanations).orElse(List.of()),
                (out, each) -> out.object(
                                "changes",
                                changes ->
                                        settings(each).forEach(change -> changes.put(change.setting(), change.value())))
                        .strings(
                                "set",
                                overrides(each)
                                        .map(set -> set.path() + "=" + set.value())
                                        .toList())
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
        json.strings(
                        "untouched_rails",
                        diagnosis.map(SettingSearch::untouchedRails).orElse(List.of()))
                .strings("patterns", diagnosis.map(SettingSearch::patterns).orElse(List.of()));
        diagnosis.ifPresent(each -> new BudgetNote(each.stopped()).json(json));
    }

    private static Stream<Change.OfSetting> settings(Hypothesis hypothesis) {
        return hypothesis.changes().stream()
                .flatMap(change -> change instanceof Change.OfSetting setting ? Stream.of(setting) : Stream.empty());
    }

    /** What makes the model do as the device does. */
    private static Stream<Assignment> overrides(Hypothesis hypothesis) {
        return Stream.concat(
                settings(hypothesis)
                        .map(change ->
                                new Assignment("arithmetic." + change.setting().key(), change.value())),
                hypothesis.changes().stream()
                        .flatMap(change -> change instanceof Change.OfPopulation each
                                ? each.override().stream()
                                : Stream.empty()));
    }
}
