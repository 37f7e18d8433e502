package dev.bitspike.internal.io.text;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** YAML, and so JSON, to {@link Node}s. Scalars stay text: the key decides what one means, so a population may be named "no" or "6". */
public final class Yaml {
    private static final long MOST_VALUES = Limits.MODEL_CHARACTERS / 2;

    /** What a value takes in memory, beside the characters of its text and its path. */
    private static final int NODE_BYTES = 180;

    private static final int CHECKED_BYTES = 1 << 20;

    private record Anchored(Node node, long values) {}

    private final GuardedText guarded;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int aliases;
    /** With every alias written out. */
    private long values;

    private long bytes;

    private Yaml(String text, Node.Place root) {
        bytes = 2L * text.length();
        guarded = new GuardedText(
                text, (line, piece) -> tooLong(new Node.Place(root.file(), root.line() == 0 ? 0 : line, ""), piece));
        events = new Parse(LoadSettings.builder()
                        .setCodePointLimit(Limits.MODEL_CHARACTERS)
                        .setBufferSize(GuardedText.BUFFER)
                        .build())
                .parseReader(guarded)
                .iterator();
    }

    public static Node read(Path path) {
        return parse(TextFile.read(path), path.toString());
    }

    public static Node parse(String text, String name) {
        return parse(text, new Node.Place(name, 1, ""));
    }

    /** With a place that has no line, no value gets one. */
    static Node parse(String text, Node.Place root) {
        // JSON may be indented with tabs, which YAML forbids; inside a JSON string a tab is always escaped.
        String plain = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
        try {
            return new Yaml(
                            plain.replace("\u001a", "")
                                    .replace("\r\n", "\n")
                                    .replace('\r', '\n')
                                    .replace('\u00a0', ' '),
                            root)
                    .document(root);
        } catch (MarkedYamlEngineException e) {
            throw new BadInput(new Node.Place(root.file(), root.line() == 0 ? 0 : line(e.getProblemMark()), "")
                    + ": not valid YAML or JSON: " + Names.printable(String.valueOf(e.getProblem()))
                    + ". Check the brackets and quotes, and indent with spaces.");
        } catch (YamlEngineException | NumberFormatException | IndexOutOfBoundsException e) {
            throw new BadInput(root.file() + ": not valid YAML or JSON: "
                    + Names.printable(String.valueOf(e.getMessage())) + ". Save it as plain text.");
        }
    }

    private Node document(Node.Place root) {
        Node document = null;
        while (events.hasNext()) {
            if (events.next() instanceof DocumentStartEvent) {
                Node next = node(events.next(), root, 0);
                if (next instanceof Node.Scalar scalar && scalar.value().isEmpty()) {
                    continue;
                }
                if (document != null) {
                    throw next.error("the file holds more than one document. Keep one, without a second --- line.");
                }
                document = next;
            }
        }
        if (document == null) {
            throw new BadInput(root.file() + ": it is empty. Write its keys and values.");
        }
        return document;
    }

    private Node node(Event event, Node.Place place, int depth) {
        if (depth > Limits.NESTING) {
            throw new BadInput(new Node.Place(place.file(), place.line(), "") + ": values nest past the limit of "
                    + Limits.NESTING + " levels. Flatten them.");
        }
        if (event instanceof AliasEvent alias) {
            return resolve(alias.getAlias().getValue(), place);
        }
        long before = values++;
        account(place, event instanceof ScalarEvent scalar ? scalar.getValue() : "");
        Node node = event instanceof ScalarEvent scalar
                ? new Node.Scalar(place, scalar.getValue())
                : event instanceof SequenceStartEvent ? sequence(place, depth) : mapping(place, depth);
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(node, values - before)));
        return node;
    }

    /** Refuses a value that is too long, or one more than the heap can hold. */
    private void account(Node.Place place, String value) {
        guarded.noteProgress();
        if (value.length() > Limits.VALUE_CHARACTERS) {
            throw tooLong(place, value);
        }
        long before = bytes;
        bytes += NODE_BYTES + place.path().length() + value.length();
        if (bytes / CHECKED_BYTES > before / CHECKED_BYTES) {
            Limits.requireHeap(
                    new Node.Place(place.file(), place.line(), "") + ": large arrays belong in .npy files. A file of "
                            + Decimals.counted(values, "value") + " or more",
                    (double) bytes);
        }
    }

    private static BadInput tooLong(Node.Place place, String text) {
        return new BadInput(place + ": the value or comment with " + Names.quote(text.strip())
                + " is past the limit of " + Decimals.grouped(Limits.VALUE_CHARACTERS)
                + " characters. Shorten it, and check that its quotes are closed.");
    }

    private Node resolve(String anchor, Node.Place place) {
        Anchored target = anchors.get(anchor);
        if (target == null) {
            throw new BadInput(place + ": the alias " + Names.quote(anchor)
                    + " has no anchor before it. Define it first, with &.");
        }
        values += target.values();
        if (++aliases > Limits.YAML_ALIASES || values > MOST_VALUES) {
            throw new BadInput(
                    place + ": past the limit of " + Decimals.grouped(Limits.YAML_ALIASES) + " aliases, standing for "
                            + Decimals.grouped(MOST_VALUES) + " values. Move large arrays to .npy files.");
        }
        return target.node();
    }

    private Node sequence(Node.Place place, int depth) {
        List<Node> items = new ArrayList<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            items.add(node(event, place.item(items.size(), line(place, event)), depth + 1));
        }
        return new Node.Sequence(place, items);
    }

    private Node mapping(Node.Place place, int depth) {
        Map<String, Node> entries = new LinkedHashMap<>();
        List<Node> merged = new ArrayList<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            String key = node(event, place, depth + 1).text();
            Node.Place at = place.key(key, line(place, event));
            Node value = node(events.next(), at, depth + 1);
            if (key.equals("<<")) {
                merged.addAll(value instanceof Node.Sequence several ? several.values() : List.of(value));
            } else if (entries.put(key, value) != null) {
                throw new BadInput(at + ": the key is given twice. Remove one.");
            }
        }
        merged.forEach(base -> base.entries().forEach(entries::putIfAbsent));
        return new Node.Mapping(place, entries);
    }

    private static int line(Node.Place parent, Event event) {
        return parent.line() == 0 ? 0 : line(event.getStartMark());
    }

    private static int line(Optional<Mark> mark) {
        return mark.isPresent() ? mark.get().getLine() + 1 : 0;
    }
}
