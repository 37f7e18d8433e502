package dev.bitspike.internal.io.nir;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.modelfile.NetworkReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A NIR graph with its subgraphs laid flat, its nodes in the order of flow, and a delay on each edge that closes a loop. */
final class NirGraph {
    private static final int MOST_NODES = 2_000;

    record Edge(String from, int delay) {}

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, List<String>> successors = new HashMap<>();
    private final Map<String, List<Edge>> incoming = new HashMap<>();
    private final Set<String> inputs = new LinkedHashSet<>();
    private final Deque<String> order = new ArrayDeque<>();

    NirGraph(Node root) {
        add(root, "");
        root.located(() -> Limits.require("nodes", nodes.size(), MOST_NODES));
        root.get("nodes").entries().forEach((name, node) -> {
            if (type(node).equals("Input")) {
                inputs.add(name);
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

    List<Edge> into(String name) {
        return incoming.getOrDefault(name, List.of());
    }

    private void add(Node graph, String prefix) {
        graph.get("nodes").entries().forEach((name, node) -> {
            if (type(node).equals("NIRGraph")) {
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
            incoming.computeIfAbsent(next, key -> new ArrayList<>()).add(new Edge(name, path.contains(next) ? 1 : 0));
            visit(next, seen, path);
        }
        path.remove(name);
        order.addFirst(name);
    }
}
