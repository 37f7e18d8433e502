package dev.bitspike.internal.rule;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** How many steps late a device shows its outputs: {@code all} of them, or only those in {@code byOutput}. */
public record Latency(int all, Map<String, Integer> byOutput) {
    public static final Latency NONE = new Latency(0, Map.of());

    public Latency {
        byOutput = Collections.unmodifiableMap(new TreeMap<>(byOutput));
    }

    /** The output is a state's name or {@code spike}. */
    public int of(String output) {
        return byOutput.getOrDefault(output, all);
    }

    public int longest() {
        return byOutput.values().stream().reduce(all, Math::max);
    }

    /** As a rule file writes it. */
    public String text() {
        return byOutput.isEmpty()
                ? Integer.toString(all)
                : byOutput.entrySet().stream()
                        .map(each -> each.getKey() + ": " + each.getValue())
                        .collect(Collectors.joining(", ", "{", "}"));
    }
}
