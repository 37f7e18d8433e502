package dev.bitspike.internal.io.rulefile;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.StepParser;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A rule file to a {@link Netlist}. */
public final class RuleReader {

    /** The other columns of a trace. */
    private static final List<String> COLUMNS = List.of("step", "reset", Rule.SPIKE);

    private final String text;
    private final List<Port> ports = new ArrayList<>();
    private final Map<String, Long> constants = new LinkedHashMap<>();

    /** By their lower case, since the columns of a trace have no case. */
    private final Map<String, String> names = new HashMap<>();

    private RuleReader(String text) {
        this.text = text;
    }

    public static Netlist read(Path path) {
        return parse(path.toString(), TextFile.read(path));
    }

    public static Netlist parse(String name, String text) {
        return new Netlist(new RuleReader(text).rule(name, Yaml.parse(text, name)));
    }

    private Rule rule(String name, Node root) {
        root.allow("format", "description", "inputs", "registers", "constants", "state", "latency", "step");
        root.requireFormat(Rule.FORMAT);
        entries(root, "inputs").forEach((key, node) -> port(key, node, Port.Role.INPUT));
        entries(root, "registers").forEach((key, node) -> port(key, node, Port.Role.REGISTER));
        entries(root, "state").forEach((key, node) -> port(key, node, Port.Role.STATE));
        root.located(() -> Limits.require("inputs, registers and states", ports.size(), Limits.RULE_PORTS));
        root.located(
                () -> Limits.require("constants", entries(root, "constants").size(), Limits.RULE_PORTS));
        entries(root, "constants").forEach((key, node) -> {
            String value = node.text();
            constants.put(node.located(() -> claim(key, key)), node.located(() -> RuleTypes.integer(value)));
        });
        Node step = root.get("step");
        return new Rule(
                name,
                root.find("description").map(Node::text).orElse(""),
                ports,
                constants,
                new StepParser(ports, constants.keySet(), step.text())
                        .parse(step.place().toString(), new StepLocator(step)),
                root.find("latency").map(this::latency).orElse(Latency.NONE));
    }

    private static Map<String, Node> entries(Node root, String key) {
        return root.find(key).map(Node::entries).orElse(Map.of());
    }

    private void port(String name, Node node, Port.Role role) {
        String[] parts = node.text().split("=", 2);
        ports.add(node.located(() -> {
            String lower = name.toLowerCase(Locale.ROOT);
            if (COLUMNS.contains(lower)) {
                throw new BadInput(Names.quote(name) + " is a column of every trace. Rename it.");
            }
            claim(name, lower);
            if (role == Port.Role.STATE) {
                claim(name + "_next", lower + "_next");
            }
            Range type = RuleTypes.parse(parts[0].strip());
            if (parts.length > 1 && role == Port.Role.INPUT) {
                throw new BadInput("an input has no start or default. Remove what follows its type.");
            }
            Port port = new Port(
                    name,
                    role,
                    type,
                    parts.length > 1 ? OptionalLong.of(RuleTypes.integer(parts[1])) : OptionalLong.empty());
            if ((parts.length > 1 || role == Port.Role.STATE) && !type.contains(port.start())) {
                throw new BadInput("it starts at " + port.start() + ", which is outside " + RuleTypes.text(type)
                        + ". Give a start inside the type, as in \"" + RuleTypes.text(type) + " = " + type.min()
                        + "\".");
            }
            return port;
        }));
    }

    private String claim(String name, String key) {
        StepParser.requireName(name);
        String earlier =
                ports.stream().map(Port::name).filter(name::equals).findFirst().orElseGet(() -> names.put(key, name));
        if (earlier != null) {
            throw new BadInput(
                    Names.quote(name) + " and " + Names.quote(earlier) + " would be one name or column. Rename one.");
        }
        return name;
    }

    private Latency latency(Node node) {
        if (node instanceof Node.Scalar) {
            return new Latency(node.integer(0, Limits.LATENCY), Map.of());
        }
        node.allow(Stream.concat(
                        ports.stream()
                                .filter(port -> port.role() == Port.Role.STATE)
                                .map(Port::name),
                        Stream.of(Rule.SPIKE))
                .toList());
        Map<String, Integer> byOutput = new HashMap<>();
        node.entries().forEach((output, steps) -> byOutput.put(output, steps.integer(0, Limits.LATENCY)));
        return new Latency(0, byOutput);
    }

    /** YAML hands over the step without its indentation, so each of its lines is looked for in the file. */
    private final class StepLocator implements StepParser.Locator {
        private final String file;
        private final int[] lines;
        private final int[] indents;

        StepLocator(Node step) {
            file = Names.printable(step.place().file());
            List<String> rows = step.text().lines().toList();
            lines = new int[rows.size()];
            indents = new int[rows.size()];
            int key = step.place().line() - 1;
            List<String> source = text.lines().skip(key).limit(rows.size() + 1L).toList();
            for (int row = 0; row < rows.size(); row++) {
                int below = row + 1 < source.size() && source.get(row + 1).endsWith(rows.get(row)) ? row + 1 : 0;
                lines[row] = key + below;
                indents[row] =
                        below < source.size() ? Math.max(0, source.get(below).lastIndexOf(rows.get(row))) : 0;
            }
        }

        @Override
        public String line(int line) {
            return file + ":" + (lines[line] + 1);
        }

        @Override
        public String column(int line, int column) {
            return line(line) + ":" + (indents[line] + column + 1);
        }
    }
}
