package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.io.nir.NirPaths.NodeOutput;
import dev.bitspike.internal.io.nir.NirPaths.SourcePath;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Provenance;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.LinearMap;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A NIR graph to a network: neuron nodes become populations, and the linear nodes between them fold into connections. */
public final class NirReader {

    private final NirGraph graph;
    private final double dt;
    private final Consumer<String> notes;
    private final List<Population> populations = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();
    private final NirPaths paths;
    private final NirAssumptions assumptions;

    /** The name of the input that is always on, and carries biases. */
    private final String one;

    private NirReader(Node tree, double dt, NirAssumptions assumptions, Consumer<String> notes) {
        graph = new NirGraph(tree, dt);
        paths = new NirPaths(graph, dt, notes);
        this.assumptions = assumptions;
        List<String> names = graph.order();
        one = Stream.iterate("bias", taken -> taken + "_")
                .filter(free -> !names.contains(free))
                .findFirst()
                .orElseThrow();
        this.dt = dt;
        this.notes = notes;
    }

    /** The part of the file that overrides address, as in {@code nodes.lif2.v_threshold}. */
    public static Node tree(Node file) {
        Node root = file.get("node");
        NirGraph.requireWhole(root, "type");
        if (!NirGraph.type(root).equals("NIRGraph")) {
            throw root.error("the file holds a single " + Names.quote(NirGraph.type(root))
                    + " node. Put it in a NIRGraph with an Input.");
        }
        NirGraph.requireWhole(root, "nodes", "edges");
        Map<String, Node> kept = new TreeMap<>(root.entries());
        kept.keySet().retainAll(List.of("nodes", "edges", "metadata"));
        return new Node.Mapping(file.place(), kept);
    }

    public static Network read(String name, Node tree, Consumer<String> notes) {
        tree.allow(Stream.concat(SettingsReader.KEYS.stream(), Stream.of("nodes", "edges", "metadata", "reset", "from"))
                .toList());
        Settings settings = SettingsReader.read(tree);
        if (settings.method() != Settings.Method.EULER) {
            throw tree.get("method").error("NIR graphs are stepped by Euler's method. Remove it.");
        }
        NirAssumptions assumptions = new NirAssumptions(tree, notes);
        Framework framework = assumptions.framework();
        double dt = settings.dt().orElseGet(() -> framework.dt().orElseThrow(() -> lacksStep(tree, framework)));
        return new NirReader(tree, framework.has(Framework.Trait.COUNTS_IN_STEPS) ? 1 : dt, assumptions, notes)
                .network(name, tree, settings.withDt(dt));
    }

    private static BadInput lacksStep(Node tree, Framework framework) {
        OptionalDouble exported = NirOverrides.exportedDt(tree, framework);
        return tree.error("a NIR graph has no step of its own. Give the one that it was trained with, "
                + (exported.isPresent()
                        ? "which looks like --dt "
                                + Dimension.TIME.show(exported.getAsDouble()).replace(" ", "")
                        : framework == Framework.NIR
                                ? "such as --dt 0.1ms, or name its framework with --from"
                                : "such as --dt 1ms")
                + ".");
    }

    private Network network(String name, Node tree, Settings settings) {
        List<Input> inputs = new ArrayList<>();
        for (String each : graph.order()) {
            Node node = graph.node(each);
            if (!graph.isNeuron(each) && !NirLinear.TYPES.contains(NirGraph.type(node))) {
                throw node.error("the node " + Names.quote(each) + " is a " + Names.quote(NirGraph.type(node))
                        + ", which cannot run here. Use " + String.join(", ", NirNeuron.TYPES) + ", "
                        + String.join(", ", NirLinear.TYPES) + ".");
            }
            if (graph.isInput(each)) {
                inputs.add(0, new Input(each, NirLinear.shape(node, paths.shapeOf(each)), null));
            }
        }
        graph.order().stream().filter(graph::isNeuron).forEach(each -> populations.add(population(each)));
        Optional<String> output = settings.output()
                .filter(named -> graph.order().contains(named) && graph.isNeuron(named))
                .or(() -> decider(settings));
        dropThoseBehindThresholds(output);
        SettingsReader.requireOutput(tree, populations);
        if (connections.stream().anyMatch(connection -> connection.from().equals(one))) {
            inputs.add(new Input(one, Shape.flat(1), Generator.Wave.ONE));
        }
        for (String each : graph.order()) {
            if (!graph.isNeuron(each)
                    && !paths.isUsed(each)
                    && !List.of("Input", "Output", "Flatten").contains(NirGraph.type(graph.node(each)))) {
                notes.accept(
                        graph.node(each).place()
                                + ": no neuron or scored Output follows this node, so it is not run. To see its output, put an I or LI node after it.");
            }
        }
        return tree.located(() -> new Network(
                name,
                settings.withOutput(output).with(new Provenance(assumptions.assumed(), false, true)),
                inputs,
                populations,
                connections));
    }

    /** A Threshold node has taken over the voltage of the neurons before it, so they run only if something else shows them. */
    private void dropThoseBehindThresholds(Optional<String> output) {
        for (String each : graph.order()) {
            Predicate<String> passesOn = node -> node.equals(each) || !graph.isNeuron(node);
            if (graph.isNeuron(each)
                    && !NirNeuron.spikes(graph.node(each))
                    && !output.equals(Optional.of(each))
                    && graph.reaches(each, graph::isNeuron, passesOn)
                    && !graph.reaches(each, graph.outputs()::contains, passesOn)) {
                populations.removeIf(population -> population.name().equals(each));
                connections.removeIf(connection -> connection.to().equals(each));
            }
        }
    }

    /** Runs what feeds each Output node, and gives the population that decides. */
    private Optional<String> decider(Settings settings) {
        List<String> scored = graph.outputs().stream()
                .filter(each -> !graph.into(each).isEmpty())
                .flatMap(each -> feeding(each).stream())
                .distinct()
                .toList();
        if (scored.size() > 1 && settings.output().isEmpty()) {
            notes.accept("the graph's Outputs are fed by " + String.join(", ", scored) + ", and decisions come from "
                    + scored.get(0) + ". For another, give --set output=NAME.");
        }
        return settings.output().or(() -> scored.stream().findFirst());
    }

    /** The population behind an Output: a neuron node, or a read-out that is made of the linear nodes before it. An input that is only passed on has none. */
    private Optional<String> feeding(String output) {
        Node node = graph.node(output);
        NodeOutput arriving = paths.arriving(output);
        List<SourcePath> terms = arriving.terms();
        if (terms.size() == 1 && terms.get(0).map().isIdentity() && isZero(arriving)) {
            if (terms.get(0).steps() > 0) {
                notes.accept(
                        node.place() + ": the delay before it is not run; spikes are reported when they are fired.");
            }
            return Optional.of(terms.get(0).source()).filter(graph::isNeuron);
        }
        String last = graph.into(output).get(0).from();
        String name = graph.into(output).size() == 1 ? last : output;
        if (populations.stream().anyMatch(population -> population.name().equals(name))) {
            return Optional.of(name);
        }
        Shape shape = NirLinear.shape(node, arriving.shape());
        populations.add(new Population(name, shape, showing(name, shape.size(), arriving)));
        notes.accept(
                graph.node(name).place()
                        + ": no neuron follows this node, so it runs as a read-out that never fires and decides by its voltage.");
        return Optional.of(name);
    }

    /** Neurons that never fire, and whose voltage is what arrives. */
    private Dynamics showing(String name, int size, NodeOutput arriving) {
        Optional<SourcePath> voltage = arriving.terms().stream()
                .filter(term -> sendsVoltage(term.source()))
                .findFirst();
        return voltage.isEmpty()
                ? NirReadout.head(connect(name, size, arriving, false))
                : headOfVoltage(name, size, arriving, voltage.get());
    }

    /** A core carries no voltage, so the head moves in front of a copy of the neurons. */
    private Dynamics headOfVoltage(String name, int size, NodeOutput arriving, SourcePath path) {
        Dynamics neurons = populations.stream()
                .filter(population -> population.name().equals(path.source()))
                .findFirst()
                .orElseThrow()
                .dynamics();
        boolean unchanged = path.map().isIdentity() && isZero(arriving);
        if (arriving.terms().size() > 1
                || path.steps() > 0
                || !(unchanged || NirReadout.commutes(neurons))
                || arriving.constants().keySet().stream().anyMatch(start -> start > 0)) {
            throw graph.node(name)
                    .error("it takes the voltage of " + Names.quote(path.source())
                            + ", and a core carries only spikes. Give those neurons equal parameters and one path to this node, or leave this node out with --set output="
                            + path.source() + ".");
        }
        for (Connection each : List.copyOf(connections)) {
            for (DelayGroup group : each.to().equals(path.source()) ? each.delayGroups() : List.<DelayGroup>of()) {
                connections.add(connection(
                        graph.node(name),
                        each.from(),
                        name,
                        group.delay(),
                        new LinearMap(group.wiring(), group.weights()).then(path.map())));
            }
        }
        double[] offset = arriving.constants().getOrDefault(0, new double[size]);
        return unchanged ? neurons : NirReadout.mapped(neurons, path.map(), RealParameter.of(size, i -> offset[i]));
    }

    private static boolean isZero(NodeOutput arriving) {
        return arriving.constants().values().stream()
                .flatMapToDouble(Arrays::stream)
                .allMatch(value -> value == 0);
    }

    private boolean sendsVoltage(String name) {
        return graph.isNeuron(name)
                && (!NirNeuron.spikes(graph.node(name))
                        || populations.stream()
                                .anyMatch(population -> population.name().equals(name)
                                        && population.dynamics().firing().equals(Dynamics.SpikeRule.NEVER)));
    }

    private Population population(String name) {
        Node node = graph.node(name);
        Shape shape = NirLinear.shape(node, paths.shapeOf(name));
        int size = shape.size();
        NodeOutput arriving = paths.arriving(name);
        if (!graph.into(name).isEmpty()
                && NirLinear.shape(node, arriving.shape()).size() != size) {
            throw node.error("it has " + size + " neurons, and " + NumberArray.describe(arriving.shape())
                    + " values reach it. Make the shapes agree.");
        }
        if (NirGraph.type(node).equals(NirNeuron.THRESHOLD)) {
            node.allow("type", "input_type", "output_type", "metadata", "threshold");
            return new Population(
                    name,
                    shape,
                    NirReadout.thresholded(
                            showing(name, size, arriving), NirLinear.values(node.get("threshold"), shape)));
        }
        for (SourcePath term : arriving.terms()) {
            if (graph.isNeuron(term.source()) && !NirNeuron.spikes(graph.node(term.source()))) {
                Node source = graph.node(term.source());
                throw source.error(
                        "the " + NirGraph.type(source) + " node " + Names.quote(term.source())
                                + " sends its voltage to other neurons, and a core carries only spikes. Keep it as a read-out, or merge it with the next node into a CubaLIF.");
            }
        }
        int first = connections.size();
        NirFiring firing = new NirFiring(
                node,
                shape,
                assumptions.framework(),
                assumptions.resetOf(node),
                graph.reaches(name, name::equals, each -> each.equals(name) || !graph.isNeuron(each)),
                notes);
        Dynamics silent = new NirNeuron(node, shape, assumptions.framework(), dt, notes)
                .dynamics(connect(name, size, arriving, NirNeuron.filtersInput(node)));
        Dynamics dynamics = firing.addTo(silent);
        if (!dynamics.firing().equals(Dynamics.SpikeRule.NEVER)
                && isReadout(name, dynamics, size, connections.subList(first, connections.size()))) {
            dynamics = silent;
        }
        if (!dynamics.firing().equals(Dynamics.SpikeRule.NEVER)) {
            assumptions.add(name, firing);
        }
        return new Population(name, shape, dynamics);
    }

    private boolean isReadout(String name, Dynamics dynamics, int size, List<Connection> incoming) {
        Node node = graph.node(name);
        Optional<Boolean> stated = NirNeuron.flag(node, "readout");
        if (stated.isPresent()) {
            return stated.get();
        }
        boolean readout = !graph.reaches(name, graph::isNeuron, each -> true)
                && NirReadout.isOutOfReach(dynamics, size, incoming, graph::isInput);
        if (readout) {
            notes.accept(
                    node.place() + ": its threshold of "
                            + Decimals.significant(dynamics.firing().threshold().min(), 4)
                            + " is out of reach, so it runs as a read-out that never fires and decides by its voltage. To keep the threshold, set the node's readout to false.");
        }
        return readout;
    }

    /** Adds the connections into a population, and returns the part of its input that can be a bias. */
    private RealParameter connect(String name, int size, NodeOutput arriving, boolean filtersInput) {
        Node node = graph.node(name);
        for (SourcePath term : arriving.terms()) {
            connections.add(connection(node, term.source(), name, term.steps(), term.map()));
            if (term.steps() > term.delay()) {
                notes.accept(node.place() + ": the loop through it has no Delay, so the spikes of "
                        + Names.quote(term.source()) + " arrive one step later.");
            }
        }
        RealParameter bias = RealParameter.ZERO;
        for (Map.Entry<Integer, double[]> constant : arriving.constants().entrySet()) {
            double[] values = constant.getValue();
            if (constant.getKey() == 0 && !filtersInput) {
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
        return bias;
    }

    private static Connection connection(Node node, String from, String to, int delay, LinearMap map) {
        return node.located(
                () -> new Connection(from, to, 0, null, List.of(new DelayGroup(delay, map.wiring(), map.weights()))));
    }
}
