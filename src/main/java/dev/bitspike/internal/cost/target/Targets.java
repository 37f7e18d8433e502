package dev.bitspike.internal.cost.target;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.rtlcore.CoreDesign;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;

/** Reads cost tables: those that ship with Bitspike, and users' own. */
public final class Targets {
    public static final String DEFAULT = "reference";
    public static final List<String> NAMES =
            List.of(DEFAULT, "catalyst-n1", "tinyodin", "loihi-davies2018", "loihi-sanafe");

    private static final String PREFIX = "target.";
    /** The highest price of an event. A higher one could take the total of a run past the range of a double. */
    private static final double HIGHEST_PRICE = 1e12;

    private enum TableKind {
        REFERENCE,
        CLOCKED,
        MESH
    }

    private enum Between {
        HOLD,
        LINEAR
    }

    private Targets() {}

    /** Whether an override is the target's, and must be kept from the model. */
    public static boolean owns(Assignment assignment) {
        return assignment.path().startsWith(PREFIX);
    }

    /** The YAML of a built-in table or of a file. */
    public static String text(String nameOrFile) {
        if (NAMES.contains(nameOrFile)) {
            return TextFile.resource("targets/" + nameOrFile + ".yaml");
        }
        if (!nameOrFile.matches("(?s).*[./\\\\].*") && !Files.isRegularFile(Path.of(nameOrFile))) {
            throw new BadInput(
                    "--target: " + Names.unknown("target", nameOrFile, NAMES).getMessage() + " Or name a YAML file.");
        }
        return TextFile.read(Path.of(nameOrFile));
    }

    /** Applies the overrides that {@link #owns} accepts, and passes over the rest. */
    public static Target load(String nameOrFile, List<Assignment> overrides) {
        // Under the key "target", the table's paths read as users write them after --set.
        Node table = Yaml.parse(text(nameOrFile), nameOrFile);
        Node root = new Node.Mapping(table.place(), Map.of("target", table));
        for (Assignment assignment : overrides) {
            root = owns(assignment) ? assignment.applyTo(root) : root;
        }
        return read(nameOrFile, root.get("target"));
    }

    private static Target read(String name, Node table) {
        table.find("format").ifPresent(format -> {
            if (format.number() != 1) {
                throw format.error("this version reads format 1. Write format: 1, or use a later Bitspike.");
            }
        });
        TableKind kind = table.find("kind")
                .orElseThrow(() -> table.error("kind is missing. Write kind: reference, clocked or mesh."))
                .choice(TableKind.class);
        List<String> keys = new ArrayList<>(List.of("format", "kind", "description", "source", "events"));
        keys.addAll(
                switch (kind) {
                    case REFERENCE -> List.of("clock", "lanes", "storage", "queue_depth");
                    case CLOCKED -> List.of("clock", "neurons");
                    case MESH -> List.of("chip", "core", "barrier");
                });
        table.allow(keys);
        Target.Hardware hardware = switch (kind) {
            case REFERENCE -> new Target.Reference(design(table));
            case CLOCKED ->
                new Target.Clocked(
                        table.has("neurons")
                                ? OptionalInt.of(table.get("neurons").integer(1, Integer.MAX_VALUE))
                                : OptionalInt.empty());
            case MESH -> new Target.Mesh(chip(table));
        };
        EnumMap<Event, Double> duration = new EnumMap<>(Event.class);
        EnumMap<Event, Double> energy = new EnumMap<>(Event.class);
        if (kind != TableKind.REFERENCE || table.has("events")) {
            prices(table.get("events"), kind == TableKind.MESH, duration, energy);
        }
        if (kind != TableKind.REFERENCE && duration.isEmpty()) {
            throw table.get("events")
                    .error("no event takes any time. Give at least one its "
                            + (kind == TableKind.MESH ? "time." : "cycles."));
        }
        return new Target(
                name,
                table.find("description").map(Node::text).orElse("").strip(),
                table.find("source")
                        .map(Node::text)
                        .orElse("not stated in the table")
                        .strip(),
                hardware,
                new Prices(duration),
                new Prices(energy),
                table.has("clock") ? OptionalDouble.of(clock(table.get("clock"))) : OptionalDouble.empty());
    }

    private static double clock(Node node) {
        double hertz = node.quantity(Dimension.FREQUENCY);
        if (hertz < 1) {
            throw node.error(Names.quote(node.text()) + " is too slow for a clock. Use at least 1 Hz.");
        }
        return hertz;
    }

    private static CoreDesign design(Node table) {
        return new CoreDesign(
                table.find("lanes")
                        .map(lanes -> powerOfTwo(lanes, 1, CoreDesign.MOST_LANES))
                        .orElse(CoreDesign.DEFAULT.lanes()),
                table.find("storage")
                        .map(storage -> storage.choice(CoreDesign.Storage.class))
                        .orElse(CoreDesign.DEFAULT.storage()),
                table.find("queue_depth")
                        .filter(depth -> !depth.text().equals("auto"))
                        .map(depth -> OptionalInt.of(powerOfTwo(depth, 2, 1 << 30)))
                        .orElse(OptionalInt.empty()));
    }

    private static int powerOfTwo(Node node, int least, int most) {
        int value = node.integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
        return node.located(() -> CoreDesign.requirePowerOfTwo(value, least, most));
    }

    private static void prices(Node events, boolean mesh, Map<Event, Double> duration, Map<Event, Double> energy) {
        List<String> known = Event.ALL.stream()
                .filter(event -> mesh ? event.belongsToCore() : !event.needsMesh())
                .map(Names::key)
                .toList();
        events.entries().forEach((key, price) -> {
            if (!known.contains(key)) {
                throw Names.unknown("event", key, known).at(price.place().toString());
            }
            Event event = Names.parse(Event.class, "event", key);
            String column = mesh ? "time" : "cycles";
            if (!(price instanceof Node.Mapping) || price.entries().isEmpty()) {
                throw price.error("the cost has no unit. Write " + key + ": {" + (mesh ? "time: 3.5 ns" : "cycles: 2")
                        + ", energy: 24 pJ}, or either alone.");
            }
            price.allow(column, "energy");
            price.find(column)
                    .ifPresent(node ->
                            duration.put(event, cost(node, mesh ? node.quantity(Dimension.TIME) : node.number())));
            price.find("energy").ifPresent(node -> energy.put(event, cost(node, node.quantity(Dimension.ENERGY))));
        });
    }

    private static double cost(Node node, double value) {
        if (value < 0 || value > HIGHEST_PRICE) {
            throw node.error(Names.quote(node.text())
                    + (value < 0
                            ? " is a negative cost. Use 0 or more."
                            : " is too large for a cost. Use at most 1e12."));
        }
        return value;
    }

    private static Chip chip(Node table) {
        Node chip = table.get("chip");
        chip.allow("columns", "rows", "cores_per_tile");
        Node core = table.get("core");
        core.allow(Names.keys(Chip.Limit.class));
        Map<Chip.Limit, Long> limits = new EnumMap<>(Chip.Limit.class);
        for (Chip.Limit limit : Chip.Limit.values()) {
            limits.put(limit, core.get(Names.key(limit)).integer(new Range(1, 1L << 40)));
        }
        Node barrier = table.get("barrier");
        barrier.allow("tiles", "between");
        NavigableMap<Integer, Double> barriers = new TreeMap<>();
        barrier.get("tiles")
                .entries()
                .forEach((tiles, time) -> barriers.put(
                        new Node.Scalar(time.place(), tiles).integer(1, 1 << 20),
                        cost(time, time.quantity(Dimension.TIME))));
        if (!barriers.containsKey(1)) {
            throw barrier.get("tiles").error("the barrier of one tile is missing. Add it, such as 1: 600 ns.");
        }
        return new Chip(
                chip.get("columns").integer(1, 1024),
                chip.get("rows").integer(1, 1024),
                chip.get("cores_per_tile").integer(1, 1024),
                limits,
                barriers,
                barrier.find("between")
                                .map(between -> between.choice(Between.class))
                                .orElse(Between.HOLD)
                        == Between.LINEAR);
    }
}
