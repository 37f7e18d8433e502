package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.synapse.LinearMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Populations that never fire, and decide by their voltage. */
final class NirReadout {
    /** No lower threshold is taken for a mark, since a weak input alone must not make a read-out. */
    private static final double LEAST_MARK = 100;

    /** A neuron with no leak is judged by what it can gather in so many steps. */
    private static final double LONGEST_MEMORY = 10_000;

    /** A graph's input is allowed values this large, where a spike is 1. */
    private static final double LARGEST_INPUT = 16;

    private NirReadout() {}

    /** A head of linear nodes: its voltage is what arrives in the step. */
    static Dynamics head(RealParameter bias) {
        return new Dynamics(
                new Dynamics.Current(RealParameter.ZERO, RealParameter.ONE, RealParameter.ONE, false),
                Dynamics.Voltage.unbounded(RealParameter.ZERO, bias, RealParameter.ZERO),
                Dynamics.SpikeRule.NEVER,
                Dynamics.Extras.NONE,
                Dynamics.Units.NONE);
    }

    /** The same neurons behind NIR's Threshold node: they fire while the voltage is above it, and reset nothing. */
    static Dynamics thresholded(Dynamics neurons, RealParameter threshold) {
        return new Dynamics(
                neurons.current(),
                neurons.membrane(),
                new Dynamics.SpikeRule(
                        threshold,
                        false,
                        IntParameter.of(Reset.NONE.ordinal()),
                        RealParameter.ZERO,
                        RealParameter.ZERO,
                        IntParameter.of(1)),
                neurons.extras(),
                neurons.units());
    }

    /** Whether linear nodes after these neurons can as well stand before them, which holds if all filter alike and none is clamped. */
    static boolean commutes(Dynamics neurons) {
        return Stream.of(
                                neurons.current().keep(),
                                neurons.current().inputGain(),
                                neurons.current().gain(),
                                neurons.membrane().keep())
                        .allMatch(RealParameter::isShared)
                && neurons.membrane().min().isAll(Double.NEGATIVE_INFINITY);
    }

    /** Neurons whose voltage is {@code map} of these neurons' voltage plus {@code offset}, if their input passes through the map too. */
    static Dynamics mapped(Dynamics neurons, LinearMap map, RealParameter offset) {
        Dynamics.Voltage membrane = neurons.membrane();
        return new Dynamics(
                neurons.current(),
                Dynamics.Voltage.unbounded(
                        membrane.keep(),
                        through(map, membrane.bias())
                                .plus(offset.zip(membrane.keep(), (value, keep) -> value * (1 - keep))),
                        through(map, membrane.initial()).plus(offset)),
                Dynamics.SpikeRule.NEVER,
                Dynamics.Extras.NONE,
                Dynamics.Units.NONE);
    }

    private static RealParameter through(LinearMap map, RealParameter values) {
        double[] mapped = map.apply(IntStream.range(0, map.wiring().sources())
                .mapToDouble(values::get)
                .toArray());
        return RealParameter.of(mapped.length, i -> mapped[i]);
    }

    /** Whether the threshold is huge: no neuron reaches it even if all its sources drive it upward in every step. */
    static boolean isOutOfReach(Dynamics neurons, int size, List<Connection> incoming, Predicate<String> isInput) {
        if (neurons.firing().threshold().min() < LEAST_MARK) {
            return false;
        }
        double[] drive = new double[size];
        for (Connection connection : incoming) {
            boolean signed = isInput.test(connection.from());
            connection
                    .delayGroups()
                    .forEach(group -> group.wiring().forEach((pre, post, slot) -> {
                        double weight = group.weights().get(slot)
                                * neurons.current().inputGain().get(post)
                                * neurons.current().gain().get(post);
                        drive[post] += signed ? LARGEST_INPUT * Math.abs(weight) : Math.max(weight, 0);
                    }));
        }
        return IntStream.range(0, size)
                .allMatch(i -> Math.max(0, neurons.membrane().initial().get(i))
                                + (drive[i] * memory(neurons.current().keep().get(i))
                                                + Math.max(
                                                        0,
                                                        neurons.membrane()
                                                                .bias()
                                                                .get(i)))
                                        * memory(neurons.membrane().keep().get(i))
                        < neurons.firing().threshold().get(i));
    }

    private static double memory(double keep) {
        return keep >= 1 ? LONGEST_MEMORY : 1 / (1 - keep);
    }
}
