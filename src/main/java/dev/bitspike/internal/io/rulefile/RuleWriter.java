package dev.bitspike.internal.io.rulefile;

import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.Stream;

/** A rule as the text of its file. */
public final class RuleWriter {
    private static final int WIDEST_LINE = 100;

    private RuleWriter() {}

    public static String text(Rule rule) {
        StringBuilder text = new StringBuilder("format: " + Rule.FORMAT + "\n");
        if (!rule.description().isEmpty()) {
            text.append("description: '"
                    + Names.printable(rule.description().strip()).replace("'", "''") + "'\n");
        }
        text.append(ports("inputs", rule, Port.Role.INPUT))
                .append(ports("registers", rule, Port.Role.REGISTER))
                .append(mapping(
                        "constants",
                        rule.constants().entrySet().stream().map(each -> each.getKey() + ": " + each.getValue())))
                .append(ports("state", rule, Port.Role.STATE))
                .append(
                        rule.latency().longest() == 0
                                ? ""
                                : "latency: " + rule.latency().text() + "\n")
                .append("step: |\n");
        for (RuleLine line : rule.lines()) {
            line.comments().forEach(comment -> text.append(("  # " + Names.printable(comment)).stripTrailing() + "\n"));
            text.append("  " + line.text() + "\n");
        }
        return text.toString();
    }

    private static String ports(String key, Rule rule, Port.Role role) {
        return mapping(
                key,
                rule.ports(role).stream()
                        .map(port -> port.name() + ": " + RuleTypes.text(port.type())
                                + (port.initial().isPresent() ? " = " + port.start() : "")));
    }

    private static String mapping(String key, Stream<String> members) {
        List<String> all = members.toList();
        String inline = key + ": {" + String.join(", ", all) + "}\n";
        return all.isEmpty()
                ? ""
                : inline.length() <= WIDEST_LINE ? inline : key + ":\n  " + String.join("\n  ", all) + "\n";
    }
}
