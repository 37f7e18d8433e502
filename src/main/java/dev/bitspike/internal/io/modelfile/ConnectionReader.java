package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.NeuronInput;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One entry of a model's {@code connections}. */
final class ConnectionReader {
    enum WiringPattern {
        DENSE,
        ONE_TO_ONE,
        SPARSE,
        CONV2D,
        RANDOM
    }

    private final ArrayReader arrays;
    private final Node node;
    private final WiringPattern layout;
    private final Source from;
    private final Population to;
    private final int port;
    private final WeightRules rules;
    private final IntParameter delays;

    ConnectionReader(ArrayReader arrays, Node node, Map<String, Source> sources) {
        this.arrays = arrays;
        this.node = node;
        layout = node.find("pattern")
                .map(pattern -> pattern.choice(WiringPattern.class))
                .orElse(node.has("synapses") ? WiringPattern.SPARSE : WiringPattern.DENSE);
        List<String> keys = new ArrayList<>(
                List.of("from", "to", "pattern", "delay", "synapse", "sign", "weight_bits", "weight_exp"));
        keys.addAll(
                switch (layout) {
                    case DENSE, ONE_TO_ONE -> List.of("weights");
                    case SPARSE -> List.of("synapses", "unit");
                    case CONV2D -> List.of("weights", "stride", "padding", "dilation", "groups");
                    case RANDOM -> List.of("weights", "probability", "fan_out", "seed");
                });
        node.allow(keys);
        from = end(node.get("from"), sources);
        if (!(end(node.get("to"), sources) instanceof Population target)) {
            throw node.get("to")
                    .error(Names.quote(node.get("to").text())
                            + " is an input, and a connection ends on a population. Swap from and to.");
        }
        to = target;
        port = node.find("synapse").map(this::port).orElse(0);
        if (takesPlainSums() && synapses().size() != 1 && !node.has("synapse")) {
            throw node.error("the rule of " + Names.quote(to.name())
                    + (synapses().isEmpty()
                            ? " has no input. Declare one under its inputs."
                            : " has several inputs. Name one with synapse: " + String.join(" or ", synapses()) + "."));
        }
        rules = new WeightRules(node, dimension(), takesPlainSums() && !node.has("sign") && !node.has("weight_bits"));
        for (String key : rules.isMantissas() ? List.of("unit") : List.of("sign", "weight_bits", "weight_exp")) {
            if (node.has(key)) {
                throw node.get(key)
                        .error(Names.quote(to.name()) + " takes "
                                + (rules.isMantissas() ? "mantissas" : "weights with units")
                                + ", so this key has no meaning. Remove it.");
            }
        }
        delays = node.find("delay")
                .map(delay -> arrays.codes(delay, from.shape(), new Range(0, Limits.DELAY)::require))
                .orElse(IntParameter.of(from instanceof Input ? 0 : 1));
    }

    private static Source end(Node name, Map<String, Source> sources) {
        Source source = sources.get(name.text());
        if (source == null) {
            throw Names.unknown("input or population", name.text(), sources.keySet())
                    .at(name.place().toString());
        }
        return source;
    }

    private boolean takesPlainSums() {
        return to.neurons() instanceof IntegerNeurons own && own.takesPlainSums();
    }

    /** The ports that a connection may name. */
    private List<String> synapses() {
        return takesPlainSums()
                ? to.integer().sums().stream().map(NeuronInput::name).toList()
                : to.neurons().channelNames();
    }

    private int port(Node name) {
        List<String> names = synapses();
        if (!names.contains(name.text())) {
            throw Names.unknown("synapse", name.text(), names).at(name.place().toString());
        }
        return 1 + to.neurons().channelNames().indexOf(name.text());
    }

    private @Nullable Dimension dimension() {
        if (!(to.neurons() instanceof PhysicalNeuron neuron)) {
            return null;
        }
        return port == 0
                ? Dimension.VOLTAGE
                : neuron.synapses().get(port - 1).reversal() == null ? Dimension.CURRENT : Dimension.CONDUCTANCE;
    }

    /** {@code index} tells apart the random draws of connections with the same ends. */
    Connection read(long seed, int index, Consumer<String> notes) {
        List<DelayGroup> groups = switch (layout) {
            case DENSE -> dense();
            case ONE_TO_ONE -> oneToOne();
            case CONV2D -> convolution();
            case SPARSE -> pack(new SynapseList(arrays, node, from.size(), to.size(), rules, delays, notes));
            case RANDOM -> pack(new RandomSynapses(node, from, to, rules, delays, seed, index));
        };
        return new Connection(from.name(), to.name(), port, rules.format(), groups);
    }

    private List<DelayGroup> dense() {
        int[] wanted = NumberArray.squeezed(new int[] {to.size(), from.size()});
        NumberArray array = weights(
                shape -> shape.length == 0 || Arrays.equals(NumberArray.squeezed(shape), wanted),
                to.size() + " x " + from.size() + ": a row for each target, and a column for each source");
        Wiring wiring = node.located(() -> new Wiring.Dense(from.size(), to.size()));
        return byDelay(
                wiring,
                slot -> array.values()[array.isScalar() ? 0 : slot % to.size() * from.size() + slot / to.size()]);
    }

    private List<DelayGroup> oneToOne() {
        if (from.size() != to.size()) {
            throw node.error("one_to_one joins equal sizes, but " + Names.quote(from.name()) + " has " + from.size()
                    + " and " + Names.quote(to.name()) + " has " + to.size() + ". Change a size or the pattern.");
        }
        NumberArray array = weights(
                shape -> shape.length == 0
                        || Arrays.equals(NumberArray.squeezed(shape), NumberArray.squeezed(new int[] {to.size()})),
                "one value for all, or " + to.size());
        return byDelay(new Wiring.OneToOne(to.size()), slot -> array.values()[array.isScalar() ? 0 : slot]);
    }

    private List<DelayGroup> convolution() {
        NumberArray array =
                weights(shape -> shape.length == 4, "output channels x input channels of a group x rows x columns");
        Convolution wiring = GeometryReader.geometry(node, from.shape(), array.shape());
        if (!wiring.out().equals(to.shape()) && !Shape.flat(wiring.targets()).equals(to.shape())) {
            throw node.error("the convolution gives " + wiring.out() + ", and " + Names.quote(to.name()) + " is "
                    + to.shape() + ". Change its shape, or the stride and padding.");
        }
        return byDelay(wiring, slot -> array.values()[wiring.fileIndex(slot)]);
    }

    private NumberArray weights(Predicate<int[]> fits, String wanted) {
        Node weights = node.get("weights");
        NumberArray array = arrays.read(weights, rules.dimension(), fits);
        if (!fits.test(array.shape())) {
            boolean transposed = array.shape().length == 2 && fits.test(new int[] {array.shape()[1], array.shape()[0]});
            throw weights.error((ArrayReader.isFile(weights) ? Names.printable(weights.text()) : "the array")
                    + " has shape " + NumberArray.describe(array.shape()) + ". "
                    + (transposed ? "Transpose it; give " : "Give ") + wanted + ".");
        }
        for (int i = 0; i < array.size(); i++) {
            if (rules.isNew(array.values()[i])) {
                rules.see(
                        array.values()[i],
                        (ArrayReader.isFile(weights) ? weights.place() + ": " : "")
                                + array.place().apply(i));
            }
        }
        return array;
    }

    private List<DelayGroup> byDelay(Wiring wiring, IntToDoubleFunction weight) {
        if (delays.isShared()) {
            return List.of(new DelayGroup((int) delays.get(0), wiring, rules.store(wiring.slots(), weight)));
        }
        int area = from.shape().area();
        if (wiring instanceof Convolution convolution
                && IntStream.range(0, from.size()).allMatch(i -> delays.get(i) == delays.get(i - i % area))) {
            return IntStream.range(0, from.shape().channels())
                    .map(channel -> (int) delays.get(channel * area))
                    .distinct()
                    .sorted()
                    .mapToObj(delay -> new DelayGroup(
                            delay,
                            wiring,
                            rules.store(
                                    wiring.slots(),
                                    slot -> delays.get(convolution.inChannelOf(slot) * area) == delay
                                            ? weight.applyAsDouble(slot)
                                            : 0)))
                    .toList();
        }
        return pack(sink -> wiring.forEach(
                (pre, post, slot) -> sink.synapse(pre, post, weight.applyAsDouble(slot), (int) delays.get(pre))));
    }

    private List<DelayGroup> pack(SparsePacker.Listing listing) {
        return SparsePacker.pack(from.size(), to.size(), rules.isMantissas(), listing);
    }
}
