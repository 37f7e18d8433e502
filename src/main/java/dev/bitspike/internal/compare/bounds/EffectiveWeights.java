package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.support.Decimals;
import java.util.stream.IntStream;

/** The weights that the core really adds, once a negative exponent has shifted bits out of them. */
public final class EffectiveWeights {
    private EffectiveWeights() {}

    private static boolean truncates(Network network, Connection connection) {
        return connection.floatScale() < 1 && network.arithmetic().weightShift() == Arithmetic.WeightShift.PER_SYNAPSE;
    }

    /** Whether a negative exponent shifts a bit out of some weight. */
    public static boolean loseBits(Network network) {
        return network.connections().stream()
                .filter(connection -> truncates(network, connection))
                .anyMatch(connection -> connection.delayGroups().stream()
                        .anyMatch(group -> IntStream.range(0, group.wiring().slots())
                                .anyMatch(slot ->
                                        !Decimals.isWhole(group.weights().get(slot) * connection.floatScale()))));
    }

    /** A register-level network whose float equivalent has the weights that the core really adds. */
    public static Network of(Network network) {
        return new Network(
                network.name(),
                network.settings(),
                network.inputs(),
                network.populations(),
                network.connections().stream()
                        .map(connection -> truncates(network, connection) ? shifted(connection) : connection)
                        .toList());
    }

    private static Connection shifted(Connection connection) {
        WeightFormat format = connection.weightFormat();
        return new Connection(
                connection.from(),
                connection.to(),
                connection.port(),
                new WeightFormat(format.sign(), format.bits(), 0),
                connection.delayGroups().stream()
                        .map(group -> {
                            short[] codes = new short[group.wiring().slots()];
                            for (int slot = 0; slot < codes.length; slot++) {
                                codes[slot] = (short)
                                        format.scaled((int) group.weights().get(slot));
                            }
                            return new DelayGroup(group.delay(), group.wiring(), new Weights.Mantissas(codes));
                        })
                        .toList());
    }

    /** How many of a population's connections round their sum down, each by less than 1, once the weights are effective. */
    static int flooredSums(Network effective, String population) {
        return (int) effective.connectionsInto(population).stream()
                .filter(connection -> connection.port() == 0 && connection.floatScale() < 1)
                .count();
    }

    /** Whether a connection of the lowered or the integer network carries a physical neuron's own changing current. */
    public static boolean carriesCurrent(Quantized model, Connection connection) {
        return model.reference().network().sources().stream()
                .noneMatch(source -> source.name().equals(connection.from()));
    }
}
