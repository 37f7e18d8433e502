package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The overrides of a NIR graph. */
public final class NirOverrides {
    private static final String EVERY_NODE = "nodes.*.";

    /** The step that Norse and Rockpool take unless they are told another. */
    private static final double USUAL_DT = 1e-3;

    private NirOverrides() {}

    /** As {@link Assignment#applyTo}, but {@code nodes.*.KEY} sets the key of every neuron node, in subgraphs too. */
    public static Node apply(Assignment override, Node tree) {
        return override.path().startsWith(EVERY_NODE)
                ? toEveryNeuron(override, tree)
                : override.applyTo(tree, nested(tree, override.path()));
    }

    /** A node of a subgraph may go by its population's name: {@code nodes.outer.inner} stands for {@code nodes.outer.nodes.inner}. */
    private static String nested(Node graph, String path) {
        for (Map.Entry<String, Node> node : graph.get("nodes").entries().entrySet()) {
            String prefix = "nodes." + node.getKey() + ".";
            if (path.startsWith(prefix) && node.getValue().has("nodes")) {
                String rest = path.substring(prefix.length());
                boolean inner = node.getValue().get("nodes").entries().keySet().stream()
                        .anyMatch(name -> rest.startsWith(name + "."));
                return prefix + nested(node.getValue(), inner ? "nodes." + rest : rest);
            }
        }
        return path;
    }

    private static Node toEveryNeuron(Assignment override, Node graph) {
        Map<String, Node> nodes = new LinkedHashMap<>(graph.get("nodes").entries());
        nodes.replaceAll((name, node) -> node.has("nodes")
                ? toEveryNeuron(override, node)
                : hasState(node) ? override.applyTo(node, override.path().substring(EVERY_NODE.length())) : node);
        Map<String, Node> entries = new LinkedHashMap<>(graph.entries());
        entries.put("nodes", new Node.Mapping(graph.get("nodes").place(), nodes));
        return new Node.Mapping(graph.place(), entries);
    }

    private static boolean hasState(Node node) {
        return node.has("type")
                && NirNeuron.TYPES.contains(NirGraph.type(node))
                && !NirGraph.type(node).equals(NirNeuron.THRESHOLD);
    }

    /** Whether an override chooses among the ways of stepping a graph, so that {@link #readings} would replace it. */
    public static boolean choosesReading(Assignment override) {
        return List.of("from", "dt", "reset").contains(override.path())
                || (override.path().startsWith("nodes.")
                        && List.of("reset", "v_min", "reset_delay", "max_spikes", "norm_input")
                                .contains(override.path()
                                        .substring(override.path().lastIndexOf('.') + 1)));
    }

    /** The usual ways in which the frameworks step a graph, each as its overrides. {@code dt} is the step that the user gave. */
    public static List<List<Assignment>> readings(Node tree, double dt) {
        List<List<Assignment>> readings = new ArrayList<>();
        // NIR's own equations come last, so that a framework that agrees with them is named in their place.
        for (Framework framework : Stream.of(Framework.values())
                .sorted(Comparator.comparing(Framework.NIR::equals))
                .toList()) {
            List<List<Assignment>> own = steps(tree, framework, dt).stream()
                    .map(step -> Stream.concat(
                                    Stream.of(new Assignment("from", Names.key(framework))),
                                    Stream.of(new Assignment(
                                                    "dt",
                                                    Dimension.TIME.show(step).replace(" ", "")))
                                            .filter(given -> framework.dt().orElse(0) != step))
                            .toList())
                    .toList();
            own = withAndWithout(
                    own,
                    new Assignment(
                            "reset", Names.key(framework.reset() == Reset.VALUE ? Reset.SUBTRACT : Reset.VALUE)));
            for (Assignment choice : framework.nodeChoices()) {
                own = withAndWithout(own, new Assignment(EVERY_NODE + choice.path(), choice.value()));
            }
            readings.addAll(own);
        }
        return readings;
    }

    private static List<Double> steps(Node tree, Framework framework, double given) {
        OptionalDouble known =
                framework.has(Framework.Trait.COUNTS_IN_STEPS) ? framework.dt() : exportedDt(tree, framework);
        return (known.isPresent()
                        ? known.stream()
                        : DoubleStream.of(framework.dt().orElse(USUAL_DT), given))
                .distinct()
                .boxed()
                .toList();
    }

    /** The step for which a framework's exporter would have written the graph; empty if that does not show. */
    static OptionalDouble exportedDt(Node graph, Framework framework) {
        return graph.get("nodes").entries().values().stream()
                .flatMapToDouble(node -> (node.has("nodes")
                                ? exportedDt(node, framework)
                                : hasState(node) ? NirNeuron.exportedDt(node, framework) : OptionalDouble.empty())
                        .stream())
                .findFirst();
    }

    private static List<List<Assignment>> withAndWithout(List<List<Assignment>> readings, Assignment choice) {
        return Stream.concat(
                        readings.stream(),
                        readings.stream()
                                .map(reading -> Stream.concat(reading.stream(), Stream.of(choice))
                                        .toList()))
                .toList();
    }
}
