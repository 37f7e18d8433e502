package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.synapse.LinearMap;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Follows a graph's edges back through its linear nodes, and folds each way from a source into one map and one delay. */
final class NirPaths {
    private static final int MOST_PATHS = 10_000;

    /** One path from a source. If it closes a loop it takes at least a step, which a Delay node on it gives already. */
    record SourcePath(String source, int delay, boolean closesLoop, LinearMap map) {
        int steps() {
            return closesLoop ? Math.max(1, delay) : delay;
        }
    }

    /** What a node puts out: its terms, plus constants that each begin at some step. */
    record NodeOutput(int[] shape, List<SourcePath> terms, Map<Integer, double[]> constants) {}

    private final NirGraph graph;
    private final double dt;
    private final Consumer<String> notes;
    private final Map<String, NodeOutput> signals = new HashMap<>();
    private final Map<String, int[]> shapes = new HashMap<>();
    private final Set<String> underWay = new HashSet<>();

    NirPaths(NirGraph graph, double dt, Consumer<String> notes) {
        this.graph = graph;
        this.dt = dt;
        this.notes = notes;
    }

    /** Whether any path so far has led through the node. */
    boolean isUsed(String name) {
        return signals.containsKey(name);
    }

    /** Of an input or a neuron node. One with single-valued parameters takes the shape of what feeds it. */
    int[] shapeOf(String name) {
        int[] shape = shapes.get(name);
        if (shape == null) {
            shape = graph.isInput(name)
                    ? GeometryReader.integers(graph.node(name).get("shape"))
                    : NirNeuron.statedShape(graph.node(name));
            shapes.put(name, shape);
            Optional<NirGraph.Edge> forward =
                    graph.into(name).stream().filter(edge -> !edge.back()).findFirst();
            if (!graph.isInput(name) && forward.isPresent()) {
                int[] fed = output(forward.get().from()).shape();
                int stated = NirLinear.shape(graph.node(name), shape).size();
                shape = stated == 1
                                || (shape.length < fed.length
                                        && stated
                                                == NirLinear.shape(graph.node(name), fed)
                                                        .size())
                        ? fed
                        : shape;
                shapes.put(name, shape);
            }
        }
        return shape;
    }

    /** The sum of a node's incoming edges. */
    NodeOutput arriving(String name) {
        Node node = graph.node(name);
        List<SourcePath> terms = new ArrayList<>();
        Map<Integer, double[]> constants = new TreeMap<>();
        int[] shape = null;
        for (NirGraph.Edge edge : graph.into(name)) {
            NodeOutput signal = output(edge.from());
            if (shape != null
                    && NirLinear.shape(node, shape).size()
                            != NirLinear.shape(node, signal.shape()).size()) {
                throw node.error("values of shapes " + NumberArray.describe(shape) + " and "
                        + NumberArray.describe(signal.shape()) + " meet here. Make them agree.");
            }
            shape = shape == null || signal.shape().length > shape.length ? signal.shape() : shape;
            signal.terms()
                    .forEach(term -> terms.add(new SourcePath(
                            term.source(), term.delay(), term.closesLoop() || edge.needsStep(), term.map())));
            // The step that closes a loop delays spikes; a bias on the way is there from the first step.
            signal.constants().forEach((start, values) -> constants.merge(start, values, NirPaths::sum));
        }
        node.located(() -> Limits.require("paths into one node", terms.size(), MOST_PATHS));
        return new NodeOutput(shape == null ? new int[0] : shape, terms, constants);
    }

    private NodeOutput output(String name) {
        NodeOutput signal = signals.get(name);
        if (signal == null) {
            signal = graph.isInput(name) || graph.isNeuron(name) ? sent(name) : mapped(name);
            signals.put(name, signal);
        }
        return signal;
    }

    private NodeOutput sent(String name) {
        Node node = graph.node(name);
        int[] shape = shapeOf(name);
        return new NodeOutput(
                shape,
                List.of(new SourcePath(
                        name,
                        0,
                        false,
                        LinearMap.diagonal(NirLinear.shape(node, shape).size(), i -> 1))),
                Map.of());
    }

    private NodeOutput mapped(String name) {
        Node node = graph.node(name);
        if (!underWay.add(name)) {
            throw node.error("the node " + Names.quote(name)
                    + " is on a loop with no neuron in it. Close the loop through a spiking node.");
        }
        if (graph.into(name).isEmpty()) {
            throw node.error("no edge leads to the node " + Names.quote(name) + ". Connect or remove it.");
        }
        NodeOutput in = arriving(name);
        NirLinear linear = NirLinear.of(node, in.shape(), dt, notes);
        List<SourcePath> terms = new ArrayList<>();
        Map<Integer, double[]> constants = new TreeMap<>();
        for (NirLinear.Branch branch : linear.branches()) {
            in.terms()
                    .forEach(term -> terms.add(new SourcePath(
                            term.source(),
                            term.delay() + branch.delay(),
                            term.closesLoop(),
                            node.located(() -> term.map().then(branch.map())))));
            in.constants()
                    .forEach((start, values) ->
                            constants.merge(start + branch.delay(), branch.map().apply(values), NirPaths::sum));
        }
        if (linear.bias().length > 0) {
            constants.merge(0, linear.bias(), NirPaths::sum);
        }
        return new NodeOutput(linear.shape(), terms, constants);
    }

    private static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
    }
}
