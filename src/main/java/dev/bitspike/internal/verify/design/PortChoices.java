package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the user said of a design's ports.
 *
 * @param clock empty to find it by its name, and so is {@code reset}, which is {@code PORT=LEVEL}
 * @param ports each {@code NAME=PORT}
 * @param ties each {@code PORT=VALUE}
 * @param beforeEdge the rule's outputs that are read just before the step's own edge
 */
public record PortChoices(
        String clock,
        String reset,
        List<String> ports,
        List<String> ties,
        List<String> observed,
        List<String> beforeEdge) {
    private static final Pattern CLOCK = Pattern.compile("(?i)(i_|sys_?|a)?(clk|clock)(_?i|_in)?");
    private static final Pattern RESET = Pattern.compile("(?i)(i_|sys_?)?(n_?)?[as]?(rst|reset)(_?[nb])?(_?i|_in)?");

    public static boolean isClockOrReset(String name) {
        return CLOCK.matcher(name).matches() || RESET.matcher(name).matches();
    }

    public PortChoices withReset(String other) {
        return new PortChoices(clock, other, ports, ties, observed, beforeEdge);
    }

    public PortChoices withTies(List<String> others) {
        return new PortChoices(clock, reset, ports, others, observed, beforeEdge);
    }

    public PortChoices withBeforeEdge(List<String> others) {
        return new PortChoices(clock, reset, ports, ties, observed, others);
    }

    /** Refuses a name in {@code beforeEdge} that is none of the outputs. */
    public void requireBeforeEdgeAmong(List<String> outputs) {
        for (String name : beforeEdge) {
            if (!outputs.contains(name)) {
                throw Names.unknown("compared output", name, outputs).at("--before-edge");
            }
        }
    }

    /** The port of the clock, if there is one. */
    public Optional<String> clockAmong(List<String> inputs) {
        return clock.isEmpty() ? only(CLOCK, inputs, "--clock PORT") : Optional.of(clock);
    }

    /** The port of the reset and its active level, if there is one. A name with an n or a b is active low. */
    public Optional<Assignment> resetAmong(List<String> inputs) {
        if (reset.isEmpty()) {
            return only(RESET, inputs, "--reset-port PORT=LEVEL").map(name -> {
                Matcher parts = RESET.matcher(name);
                return new Assignment(
                        name, parts.matches() && (parts.group(2) != null || parts.group(4) != null) ? "0" : "1");
            });
        }
        return Optional.of(level("--reset-port", reset));
    }

    public static Assignment level(String option, String text) {
        Assignment given = pair(option, text, "PORT=LEVEL");
        if (!given.value().matches("[01]")) {
            throw new BadInput(option + " " + Names.quote(text)
                    + ": the level is neither 0 nor 1. Give the one at which it acts.");
        }
        return given;
    }

    private static Optional<String> only(Pattern usual, List<String> names, String option) {
        List<String> found = names.stream()
                .filter(name -> usual.matcher(name).matches())
                .distinct()
                .toList();
        if (found.size() > 1) {
            throw new BadInput("any of " + Names.printable(String.join(", ", found))
                    + " could be meant. Say which, with " + option + ".");
        }
        return found.stream().findFirst();
    }

    /** The port that the user gave for each of the rule's names. */
    public Map<String, String> byName(List<String> known) {
        Map<String, String> given = new HashMap<>();
        for (String text : ports) {
            Assignment pair = pair("--port", text, "NAME=PORT");
            if (!known.contains(pair.path())) {
                throw Names.unknown("name of the rule", pair.path(), known).at("--port " + Names.quote(text));
            }
            if (given.put(pair.path(), pair.value()) != null) {
                throw new BadInput("--port " + Names.quote(text) + ": " + pair.path() + " has two ports. Give one.");
            }
        }
        return given;
    }

    public static Assignment pair(String option, String text, String form) {
        String[] parts = text.split("=", 2);
        if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
            throw new BadInput(option + " " + Names.quote(text) + " lacks a name or a value. Write " + form + ".");
        }
        return new Assignment(parts[0].strip(), parts[1].strip());
    }
}
