package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import dev.bitspike.internal.verify.settings.Change;
import dev.bitspike.internal.verify.settings.Hypothesis;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes to the settings, the model and the timing, in words and JSON. */
public final class HypothesisText implements CheckReport.ExplanationText<Hypothesis> {
    private static final int EXPLANATIONS_SHOWN = 20;

    @Override
    public String subject() {
        return "setting";
    }

    @Override
    public Stream<String> lines(List<Hypothesis> found) {
        List<String> readings = readings(found);
        return Stream.concat(
                readings.stream().limit(EXPLANATIONS_SHOWN),
                Stream.of("... and " + (readings.size() - EXPLANATIONS_SHOWN) + " more, in --json")
                        .filter(line -> readings.size() > EXPLANATIONS_SHOWN));
    }

    @Override
    public String advice(Hypothesis likeliest) {
        String options = overrides(likeliest)
                .map(set -> " --set " + Shell.word(set.path() + "=" + set.value()))
                .collect(Collectors.joining());
        return options.isEmpty() ? "" : "If the device is right, model it with" + options + "\n";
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

    @Override
    public void json(Json json, Hypothesis each) {
        json.object(
                        "changes",
                        changes -> settings(each).forEach(change -> changes.put(change.setting(), change.value())))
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
                .put("text", describe(each));
    }

    private static Stream<Change.OfSetting> settings(Hypothesis hypothesis) {
        return hypothesis.changes().stream()
                .flatMap(change -> change instanceof Change.OfSetting setting ? Stream.of(setting) : Stream.empty());
    }

    /** The {@code --set} options that make the model behave as the device does. */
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
