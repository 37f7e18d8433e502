package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.LinearMap;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A NIR graph to a network: neuron nodes become populations, and the linear nodes between them fold into connections. */
public final class NirReader {
    private static final int MOST_PATHS = 10_000;

    /** One path from a source. */
    private record SourcePath(String source, int delay, LinearMap map) {}

    /** What a node puts out: its terms, plus constants that each begin at some step. */
    private record NodeOutput(int[] shape, List<SourcePath> terms, Map<Integer, double[]> constants) {}

    private final NirGraph graph;
    private final double dt;
    private final Consumer<String> notes;
    private final Map<String, NodeOutput> signals = new HashMap<>();
    private final Map<String, int[]> shapes = new HashMap<>();
    private final Set<String> underWay = new HashSet<>();

    private NirReader(NirGraph graph, double dt, Consumer<String> notes) {
        this.graph = graph;
        this.dt = dt;
        this.notes = notes;
    }

    /** The part of the file that overrides address, as in {@code nodes.lif2.v_threshold}. */
    public static Node tree(Node file) {
        Node root = file.get("node");
        if (!NirGraph.type(root).equals("NIRGraph")) {
            throw root.error("the file holds a single " + Names.quote(NirGraph.type(root))
                    + " node. Put it in a NIRGraph with an Input.");
        }
        return new Node.Mapping(file.place(), Map.of("nodes", root.get("nodes"), "edges", root.get("edges")));
    }

    public static Network read(String name, Node tree, Consumer<String> notes) {
        tree.allow(Stream.concat(SettingsReader.KEYS.stream(), Stream.of("nodes", "edges"))
                .toList());
        Settings settings = SettingsReader.read(tree);
        if (settings.method() != Settings.Method.EULER) {
            throw tree.get("method").error("NIR graphs are stepped by Euler's method. Remove it.");
        }
        double dt = settings.dt()
                .orElseThrow(
                        () -> tree.error(
                                "a NIR graph has no step of its own. Give the one that it was trained with, such as --dt 0.1ms."));
        return new NirReader(new NirGraph(tree), dt, notes).network(name, tree, settings);
    }

    private Network network(String name, Node tree, Settings settings) {
        List<Input> inputs = new ArrayList<>();
        for (String each : graph.order()) {
            Node node = graph.node(each);
            if (!isNeuron(each) && !NirLinear.TYPES.contains(NirGraph.type(node))) {
                throw node.error("the node " + Names.quote(each) + " is a " + Names.quote(NirGraph.type(node))
                        + ", which cannot run here. Use " + String.join(", ", NirNeuron.TYPES) + ", "
                        + String.join(", ", NirLinear.TYPES) + ".");
            }
            if (graph.isInput(each)) {
                inputs.add(0, new Input(each, NirLinear.shape(node, shapeOf(each)), null));
            }
        }
        String one = Stream.iterate("bias", taken -> taken + "_")
                .filter(free -> !graph.order().contains(free))
                .findFirst()
                .orElseThrow();
        List<Population> populations = new ArrayList<>();
        List<Connection> connections = new ArrayList<>();
        graph.order().stream()
                .filter(this::isNeuron)
                .forEach(each -> populations.add(population(each, one, connections)));
        if (connections.stream().anyMatch(connection -> connection.from().equals(one))) {
            inputs.add(new Input(one, Shape.flat(1), Generator.Wave.ONE));
        }
        for (String each : graph.order()) {
            if (!isNeuron(each)
                    && !signals.containsKey(each)
                    && !List.of("Input", "Output", "Flatten").contains(NirGraph.type(graph.node(each)))) {
                notes.accept(
                        graph.node(each).place()
                                + ": no neuron follows this node, so it is not run. To see its output, put an I or LI node after it.");
            }
        }
        return tree.located(() -> new Network(name, settings, inputs, populations, connections));
    }

    private Population population(String name, String one, List<Connection> connections) {
        Node node = graph.node(name);
        NirNeuron neuron = new NirNeuron(node, NirLinear.shape(node, shapeOf(name)), dt);
        int size = neuron.shape().size();
        NodeOutput arriving = arriving(name);
        if (!graph.into(name).isEmpty()
                && NirLinear.shape(node, arriving.shape()).size() != size) {
            throw node.error("it has " + size + " neurons, and " + NumberArray.describe(arriving.shape())
                    + " values reach it. Make the shapes agree.");
        }
        for (SourcePath term : arriving.terms()) {
            connections.add(connection(node, term.source(), name, term.delay(), term.map()));
        }
        RealParameter bias = RealParameter.ZERO;
        for (Map.Entry<Integer, double[]> constant : arriving.constants().entrySet()) {
            double[] values = constant.getValue();
            if (constant.getKey() == 0 && !neuron.filtersInput()) {
                bias = RealParameter.of(size, i -> values[i]);
            } else if (Arrays.stream(values).anyMatch(value -> value != 0)) {
                connections.add(connection(
                        node,
                        one,
                        name,
                        constant.getKey(),
                        new LinearMap(new Wiring.Dense(1, size), new Weights.Values(values))));
            }
        }
        return new Population(name, neuron.shape(), neuron.dynamics(bias));
    }

    private static Connection connection(Node node, String from, String to, int delay, LinearMap map) {
        return node.located(
                () -> new Connection(from, to, 0, null, List.of(new DelayGroup(delay, map.wiring(), map.weights()))));
    }

    private boolean isNeuron(String name) {
        return NirNeuron.TYPES.contains(NirGraph.type(graph.node(name)));
    }

    /** Of an input or a neuron node. One with single-valued parameters takes the shape of what feeds it. */
    private int[] shapeOf(String name) {
        int[] shape = shapes.get(name);
        if (shape == null) {
            shape = graph.isInput(name)
                    ? GeometryReader.integers(graph.node(name).get("shape"))
                    : NirNeuron.statedShape(graph.node(name));
            shapes.put(name, shape);
            Optional<NirGraph.Edge> forward =
                    graph.into(name).stream().filter(edge -> edge.delay() == 0).findFirst();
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
    private NodeOutput arriving(String name) {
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
                    .forEach(term -> terms.add(new SourcePath(term.source(), term.delay() + edge.delay(), term.map())));
            // The step that closes a loop delays spikes; a bias on the way is there from the first step.
            signal.constants().forEach((start, values) -> constants.merge(start, values, NirReader::sum));
        }
        node.located(() -> Limits.require("paths into one node", terms.size(), MOST_PATHS));
        return new NodeOutput(shape == null ? new int[0] : shape, terms, constants);
    }

    private NodeOutput output(String name) {
        NodeOutput signal = signals.get(name);
        if (signal == null) {
            signal = graph.isInput(name) || isNeuron(name) ? sent(name) : mapped(name);
            signals.put(name, signal);
        }
        return signal;
    }

    private NodeOutput sent(String name) {
        Node node = graph.node(name);
        if (isNeuron(name) && !NirNeuron.spikes(node)) {
            throw node.error(
                    "the " + NirGraph.type(node) + " node " + Names.quote(name)
                            + " sends its voltage to other neurons, and a core carries only spikes. Keep it as a read-out, or merge it with the next node into a CubaLIF.");
        }
        int[] shape = shapeOf(name);
        return new NodeOutput(
                shape,
                List.of(new SourcePath(
                        name, 0, LinearMap.diagonal(NirLinear.shape(node, shape).size(), i -> 1))),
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
                            node.located(() -> term.map().then(branch.map())))));
            in.constants()
                    .forEach((start, values) ->
                            constants.merge(start + branch.delay(), branch.map().apply(values), NirReader::sum));
        }
        if (linear.bias().length > 0) {
            constants.merge(0, linear.bias(), NirReader::sum);
        }
        return new NodeOutput(linear.shape(), terms, constants);
    }

    private static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
    }
}
