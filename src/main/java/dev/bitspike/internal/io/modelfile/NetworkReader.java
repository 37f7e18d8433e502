package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.LoihiLimits;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A model file's tree to a network. */
public final class NetworkReader {
    private NetworkReader() {}

    public static Network read(String name, Node root, ArrayReader arrays, Consumer<String> notes) {
        Settings stated = SettingsReader.read(root);
        // A design of the user's own has as long a refractory counter as its registers need.
        boolean openCounter = root.find("arithmetic")
                        .filter(node -> node instanceof Node.Mapping && !node.has(Setting.REFRACTORY_BITS.key()))
                        .isPresent()
                && !stated.arithmetic().describe().matches("\\w+");
        Settings settings =
                openCounter ? stated.with(stated.arithmetic().withRoomForRefractory(Limits.REFRACTORY_DELAY)) : stated;
        root.allow(Stream.concat(
                        SettingsReader.KEYS.stream(), Stream.of("inputs", "populations", "connections", "$schema"))
                .toList());
        Map<String, Source> sources = new LinkedHashMap<>();
        List<Input> inputs = new ArrayList<>();
        root.find("inputs")
                .map(Node::entries)
                .orElse(Map.of())
                .forEach((key, node) -> inputs.add(input(checked(key, node), node, arrays, settings)));
        Node listed = root.get("populations");
        listed.located(() -> Limits.require("populations", listed.entries().size(), Limits.POPULATIONS));
        double neurons = listed.entries().values().stream()
                .mapToDouble(node -> shape(node, "registers", "extension", "scale", "neuron", "rule", "constants")
                        .size())
                .sum();
        listed.located(() -> Limits.require("neurons", neurons, Limits.NEURONS));
        List<Population> populations = new ArrayList<>();
        listed.entries()
                .forEach((key, node) -> populations.add(population(checked(key, node), node, arrays, settings)));
        Stream.<Source>concat(inputs.stream(), populations.stream()).forEach(source -> {
            if (sources.put(source.name(), source) != null) {
                throw listed.get(source.name()).error("an input has the same name. Rename one.");
            }
        });
        requireOwnStreams(root, inputs, populations);
        SettingsReader.requireOutput(root, populations);
        List<Connection> connections = new ArrayList<>();
        for (Node node : root.find("connections").map(Node::items).orElse(List.of())) {
            connections.add(
                    new ConnectionReader(arrays, node, sources).read(settings.seed(), connections.size(), notes));
        }
        try {
            long longest = LoihiLimits.longestRefractory(populations, stated.arithmetic());
            Network network = new Network(
                    name,
                    stated.with(stated.arithmetic().withRoomForRefractory(longest)),
                    inputs,
                    populations,
                    connections);
            if (!network.isRegisterLevel()) {
                // Its refusals, such as a dt that is too long, belong to this file.
                Lowering.toFloat(network);
            }
            return network;
        } catch (BadInput refused) {
            throw refused.at(root.place().file());
        }
    }

    /** A name chooses its random stream through a 32-bit hash, and short names such as V1 and UP collide. */
    private static void requireOwnStreams(Node root, List<Input> inputs, List<Population> populations) {
        Map<Integer, String> owners = new HashMap<>();
        for (Input input : inputs) {
            if (input.generator() instanceof Generator.Poisson) {
                claim("poisson", input.name(), root.get("inputs"), owners);
            }
        }
        Node listed = root.get("populations");
        for (Population population : populations) {
            if (population.neurons() instanceof PhysicalNeuron neuron
                    ? !neuron.noise().isAll(0)
                    : population.neurons() instanceof IntegerNeurons own && own.isNoisy()) {
                claim("noise", population.name(), listed, owners);
            }
            if (listed.get(population.name())
                    .find("neuron")
                    .flatMap(neuron -> neuron.find("current"))
                    .filter(current -> current instanceof Node.Mapping && current.has("uniform"))
                    .isPresent()) {
                claim("current", population.name(), listed, owners);
            }
        }
    }

    private static void claim(String purpose, String name, Node listed, Map<Integer, String> owners) {
        String other = owners.put(Threefry.streamId(purpose, name), name);
        if (other != null) {
            throw listed.get(name)
                    .error("the names " + Names.quote(other) + " and " + Names.quote(name)
                            + " have the same hash, so they would get the same random draws. Rename one.");
        }
    }

    /** Names go into CSV cells, which are trimmed when read, and into one-line messages. */
    public static String checked(String name, Node node) {
        if (name.isEmpty() || !name.equals(name.strip()) || !name.equals(Names.printable(name))) {
            throw node.error("the name " + Names.quote(name)
                    + " is empty, or has a control character or a space at an end. Rename it.");
        }
        return name;
    }

    private static Input input(String name, Node node, ArrayReader arrays, Settings settings) {
        Shape shape = shape(node, "poisson", "constant", "wave", "gain");
        if (Stream.of("poisson", "constant", "wave").filter(node::has).count() > 1) {
            throw node.error("more than one of poisson, constant and wave is given. Keep one.");
        }
        Generator generator = null;
        if (node.has("poisson")) {
            generator = poisson(node.get("poisson"), shape, arrays, settings);
        } else if (node.has("constant")) {
            generator = new Generator.Wave(
                    arrays.perNeuron(node.get("constant"), shape, null), Generator.Wave.ONE.waveform());
        } else if (node.has("wave")) {
            node.get("wave").allow(WaveReader.KINDS);
            generator =
                    new WaveReader(arrays, shape, false).read(node.get("wave")).orElse(null);
        }
        double gain = node.has("gain") ? node.get("gain").number() : 0;
        return new Input(
                name,
                shape,
                generator,
                node.has("gain")
                        ? OptionalDouble.of(node.get("gain").located(() -> ArrayReader.positive(gain)))
                        : OptionalDouble.empty());
    }

    private static Generator poisson(Node node, Shape shape, ArrayReader arrays, Settings settings) {
        boolean keyed = node instanceof Node.Mapping && !node.has("values");
        if (keyed) {
            node.allow("rate", "probability");
            if (node.entries().size() != 1) {
                throw node.error("give either rate or probability.");
            }
        }
        boolean rate = !keyed || node.has("rate");
        double dt = !rate
                ? 1
                : settings.dt()
                        .orElseThrow(() -> node.error(
                                "a rate needs the model's dt. Add dt, or give {probability: ...} for each step."));
        return new Generator.Poisson(arrays.perNeuron(
                keyed ? node.get(rate ? "rate" : "probability") : node,
                shape,
                rate ? Dimension.FREQUENCY : null,
                value -> {
                    if (value < 0 || value * dt > 1 + 1e-12) {
                        throw new BadInput("this is a probability of " + Decimals.show(value * dt)
                                + " a step. Keep it within 0 ... 1.");
                    }
                    return Math.min(1, value * dt);
                }));
    }

    private static Population population(String name, Node node, ArrayReader arrays, Settings settings) {
        if (node.has("rule")) {
            Shape shape = shape(node, "rule", "registers", "constants");
            return new Population(name, shape, new RuleNeuronsReader(arrays, shape).read(node));
        }
        if (node.has("registers") == node.has("neuron")) {
            throw node.error("a population has either registers, neuron or rule. Give exactly one.");
        }
        if (node.has("neuron")) {
            Shape shape = shape(node, "neuron");
            return new Population(
                    name, shape, new NeuronReader(arrays, name, shape, settings.seed()).read(node.get("neuron")));
        }
        RegisterReader reader =
                new RegisterReader(arrays, shape(node, "registers", "extension", "scale"), settings.arithmetic());
        return new Population(
                name,
                reader.shape(),
                new IntegerNeurons(reader.bank(node), settings.arithmetic()),
                node.find("scale").map(reader::scale).orElse(Scale.COUNTS));
    }

    /** Also refuses keys other than size, shape and those given. */
    private static Shape shape(Node node, String... otherKeys) {
        node.allow(
                Stream.concat(Stream.of("size", "shape"), Stream.of(otherKeys)).toList());
        if (!node.has("shape")) {
            return Shape.flat(node.get("size").integer(1, Limits.POPULATION_SIZE));
        }
        Shape shape = GeometryReader.shape(node.get("shape"));
        if (node.has("size") && node.get("size").number() != shape.size()) {
            throw node.get("size")
                    .error("the shape " + shape + " has " + shape.size()
                            + " neurons. Remove size, or make them agree.");
        }
        return shape;
    }
}
