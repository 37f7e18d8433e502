package dev.bitspike.internal.io.nir;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.modelfile.NetworkReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A NIR graph with its subgraphs laid flat, its nodes in the order of flow, and a mark on each edge that closes a loop. */
final class NirGraph {
    private static final int MOST_NODES = 2_000;

    /**
     * An edge into a node.
     *
     * @param back whether it closes a loop
     * @param needsStep whether it closes a loop that no Delay node holds up
     */
    record Edge(String from, boolean back, boolean needsStep) {}

    private final double dt;
    private final Set<String> outputs = new LinkedHashSet<>();

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, List<String>> successors = new HashMap<>();
    private final Map<String, List<Edge>> incoming = new HashMap<>();
    private final Set<String> inputs = new LinkedHashSet<>();
    private final Deque<String> order = new ArrayDeque<>();

    NirGraph(Node root, double dt) {
        this.dt = dt;
        add(root, "");
        root.located(() -> Limits.require("nodes", nodes.size(), MOST_NODES));
        root.get("nodes").entries().forEach((name, node) -> {
            if (type(node).equals("Input")) {
                inputs.add(name);
            } else if (type(node).equals("Output")) {
                outputs.add(name);
            }
        });
        Set<String> seen = new HashSet<>();
        Stream.concat(inputs.stream(), nodes.keySet().stream()).forEach(name -> visit(name, seen, new HashSet<>()));
    }

    static String type(Node node) {
        return node.get("type").text();
    }

    /** Each node after those that reach it without delay. */
    List<String> order() {
        return List.copyOf(order);
    }

    Node node(String name) {
        return requireNonNull(nodes.get(name));
    }

    /** A subgraph's own inputs are only wires. */
    boolean isInput(String name) {
        return inputs.contains(name);
    }

    /** The Output nodes of the outermost graph. */
    List<String> outputs() {
        return List.copyOf(outputs);
    }

    /** Whether a path leads from one node to a node that passes the test, through nodes that let it. */
    boolean reaches(String from, Predicate<String> goal, Predicate<String> lets) {
        Set<String> seen = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(List.of(from));
        while (!open.isEmpty()) {
            String at = open.pop();
            for (String next : lets.test(at) ? successors.getOrDefault(at, List.of()) : List.<String>of()) {
                if (goal.test(next)) {
                    return true;
                }
                if (seen.add(next)) {
                    open.push(next);
                }
            }
        }
        return false;
    }

    private boolean isInstant(String name) {
        return !type(node(name)).equals("Delay")
                || Arrays.stream(ArrayReader.IN_PLACE
                                .read(node(name).get("delay"), null, shape -> true)
                                .values())
                        .anyMatch(seconds -> Math.rint(seconds / dt) < 1);
    }

    /** nir.write stops at a value that it cannot store, and leaves a valid HDF5 file that lacks the rest. */
    static void requireWhole(Node node, String... keys) {
        for (String key : keys) {
            if (!node.has(key)) {
                throw node.error(
                        key
                                + " is missing, so the file is half-written: its export stopped with an error. Mend that, and export it again.");
            }
        }
    }

    /** A key that only a neuron node takes would be lost on any other. */
    private static void refuseNeuronKeys(Node node) {
        node.entries().forEach((key, value) -> {
            boolean stray = type(node).equals("NIRGraph")
                    ? !List.of("nodes", "edges").contains(key)
                    : NirNeuron.CHOICES.contains(key) && !NirNeuron.TYPES.contains(type(node));
            if (stray && !value.place().file().equals(node.place().file())) {
                throw value.error("a node of type " + type(node) + " takes no " + Names.quote(key)
                        + ". Name a neuron node; inside a subgraph, write nodes.OUTER.nodes.INNER.");
            }
        });
    }

    List<Edge> into(String name) {
        return incoming.getOrDefault(name, List.of());
    }

    private void add(Node graph, String prefix) {
        graph.get("nodes").entries().forEach((name, node) -> {
            requireWhole(node, "type");
            refuseNeuronKeys(node);
            if (type(node).equals("NIRGraph")) {
                requireWhole(node, "nodes", "edges");
                add(node, prefix + name + ".");
            } else if (nodes.put(NetworkReader.checked(prefix + name, node), node) != null) {
                throw node.error("another node is named " + Names.quote(prefix + name) + " too. Rename one.");
            }
        });
        for (Node edge : graph.get("edges").items()) {
            if (edge.items().size() != 2) {
                throw edge.error("an edge has " + edge.items().size() + " ends. Write the graph again with nir.write.");
            }
            String from = end(graph, prefix, edge.items().get(0), "Output");
            successors
                    .computeIfAbsent(from, key -> new ArrayList<>())
                    .add(end(graph, prefix, edge.items().get(1), "Input"));
        }
    }

    /** An edge names a node, or a subgraph that has one port of the kind. */
    private String end(Node graph, String prefix, Node end, String port) {
        String name = end.text();
        if (nodes.containsKey(prefix + name)) {
            return prefix + name;
        }
        Node inner = graph.get("nodes")
                .find(name)
                .orElseThrow(() -> Names.unknown(
                                "node", name, graph.get("nodes").entries().keySet())
                        .at(end.place().toString()));
        List<String> ports = inner.get("nodes").entries().entrySet().stream()
                .filter(entry -> type(entry.getValue()).equals(port))
                .map(Map.Entry::getKey)
                .toList();
        if (ports.size() != 1) {
            throw end.error("the subgraph " + Names.quote(name) + " has " + ports.size() + " " + port
                    + " nodes. Name one in the edge, as " + name + ".PORT.");
        }
        return prefix + name + "." + ports.get(0);
    }

    private void visit(String name, Set<String> seen, Set<String> path) {
        if (!seen.add(name)) {
            return;
        }
        path.add(name);
        for (String next : successors.getOrDefault(name, List.of())) {
            boolean back = path.contains(next);
            incoming.computeIfAbsent(next, key -> new ArrayList<>())
                    .add(new Edge(name, back, back && isInstant(name) && reaches(next, name::equals, this::isInstant)));
            visit(next, seen, path);
        }
        path.remove(name);
        order.addFirst(name);
    }

    boolean isNeuron(String name) {
        return NirNeuron.TYPES.contains(type(node(name)));
    }
}
