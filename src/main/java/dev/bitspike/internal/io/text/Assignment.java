package dev.bitspike.internal.io.text;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An override of one value of a file, such as {@code arithmetic.decay_bits=16}. The value is YAML. */
public record Assignment(String path, String value) {
    public static Assignment parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 1 || text.substring(equals + 1).isBlank()) {
            throw new BadInput("--set " + Names.quote(text)
                    + " lacks a path or a value. Write PATH=VALUE, such as arithmetic.decay_bits=16.");
        }
        return new Assignment(
                text.substring(0, equals).strip(), text.substring(equals + 1).strip());
    }

    /** A copy of the tree with the value in place. Keys that are not there yet are made, and the reader then judges them. */
    public Node applyTo(Node root) {

        return applyTo(root, path);
    }

    /** The same for a part of the tree, in which only {@code rest} of the path is left to follow. */
    public Node applyTo(Node part, String rest) {
        Limits.require(
                "keys in a --set path",
                (double) path.chars().filter(c -> c == '.').count(),
                Limits.NESTING);
        return apply(part, rest.replaceAll("\\[(\\d+)]", ".$1"));
    }

    /** As the command line gives it. */
    public String asOption() {
        return switch (path) {
            case "from", "dt" -> "--" + path + " " + Shell.word(value);
            case "reset" -> "--reset-mode " + Shell.word(value);
            default -> "--set " + Shell.word(toString());
        };
    }

    private Node apply(Node node, String rest) {
        Node.Place place = new Node.Place("--set " + this, 0, "");
        if (rest.isEmpty()) {
            return Yaml.parse(value, place);
        }
        String first = rest.split("\\.", -1)[0];
        if (node instanceof Node.Sequence sequence) {
            int index =
                    new Node.Scalar(place, first).integer(0, sequence.values().size() - 1);
            List<Node> items = new ArrayList<>(sequence.values());
            items.set(index, apply(items.get(index), after(rest, first)));
            return new Node.Sequence(node.place(), items);
        }
        if (!(node instanceof Node.Mapping mapping)) {
            throw new BadInput(place + ": " + node.place() + " is a single value, with no " + Names.quote(first)
                    + " inside. Set it as a whole.");
        }
        // Names may hold dots, so the longest key that fits wins.
        String key = mapping.values().keySet().stream()
                .filter(each -> rest.equals(each) || rest.startsWith(each + "."))
                .max(Comparator.comparingInt(String::length))
                .orElse(first);
        if (!mapping.has(key)
                && List.of("populations", "inputs", "nodes")
                        .contains(node.place().path().replaceFirst(".*/", ""))) {
            throw Names.unknown("name", key, mapping.values().keySet()).at(place.toString());
        }
        Node child = mapping.values().getOrDefault(key, new Node.Mapping(place, Map.of()));
        if (key.equals("arithmetic") && child instanceof Node.Scalar) {
            child = new Node.Mapping(child.place(), Map.of("base", child));
        }
        Map<String, Node> entries = new LinkedHashMap<>(mapping.values());
        entries.put(key, apply(child, after(rest, key)));
        return new Node.Mapping(node.place(), entries);
    }

    private static String after(String rest, String key) {
        return rest.substring(Math.min(rest.length(), key.length() + 1));
    }

    @Override
    public String toString() {
        return path + "=" + value;
    }
}
