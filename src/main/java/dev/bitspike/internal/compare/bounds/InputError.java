package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.quantize.Compensation;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The most by which what arrives at each neuron in a step can differ between the engines, in counts of u, when the same spikes drive both. */
final class InputError {
    private final Quantized model;
    private final Run reference;
    private final Network integer;
    private final Population population;
    /** From a reference weight to counts. */
    private final RealParameter counts;

    private final double unit;
    private final double[] most;

    private InputError(Quantized model, int index) {
        this.model = model;
        reference = model.reference().lowered();
        integer = EffectiveWeights.of(model.integer().network());
        population = reference.network().populations().get(index);
        counts = population
                .dynamics()
                .current()
                .inputGain()
                .times(model.toReference().get(index).uCounts());
        unit = Math.scalb(1.0, integer.arithmetic().shift());
        most = new double[population.size()];
        Arrays.fill(most, unit * EffectiveWeights.flooredSums(integer, population.name()));
    }

    static double[] of(Quantized model, int index) {
        InputError error = new InputError(model, index);
        if (!model.isAsGiven() || EffectiveWeights.loseBits(model.integer().network())) {
            error.reference.network().connectionsInto(error.population.name()).stream()
                    .map(Connection::from)
                    .distinct()
                    .forEach(source -> error.add(source, model.compensations().get(index)));
        }
        return error.most;
    }

    private void add(String source, Compensation made) {
        List<Connection> asked = from(reference.network(), source);
        double largest = SumBounds.largestValue(reference, asked.get(0));
        if (EffectiveWeights.carriesCurrent(model, asked.get(0))) {
            // The quantizer folded this connection's weight into the input's values and rounded those, which costs half
            // a unit.
            Weights weights = asked.get(0).delayGroups().get(0).weights();
            Arrays.setAll(
                    most,
                    i -> most[i]
                            + Math.abs((made.uFactor().get(i) - 1) * weights.get(i) * counts.get(i)) * largest
                            + unit / 2);
            return;
        }
        List<Connection> coded = from(integer, source);
        OptionalDouble gain =
                gain(reference.network(), source).isPresent() ? OptionalDouble.empty() : gain(integer, source);
        WeightDifferences row = new WeightDifferences(most.length);
        int size = integer.sources().get(integer.sourceIndex(source)).size();
        Map<Integer, List<GroupWalk>> byDelay = new TreeMap<>();
        collect(asked, byDelay, (post, weight) -> row.add(post, -weight * counts.get(post)));
        collect(coded, byDelay, (post, weight) -> {
            row.add(post, weight * unit * gain.orElse(1));
            most[post] += gain.isPresent() ? Math.abs(weight) * unit / 2 : 0;
        });
        for (List<GroupWalk> together : byDelay.values()) {
            for (int pre = 0; pre < size; pre++) {
                for (GroupWalk each : together) {
                    each.group().wiring().forEachFrom(pre, each.visitor());
                }
                row.drain((post, difference) -> most[post] += Math.abs(difference) * largest);
            }
        }
    }

    private interface TargetSink {
        void add(int post, double amount);
    }

    private record GroupWalk(DelayGroup group, Wiring.Visitor visitor) {}

    private static void collect(List<Connection> connections, Map<Integer, List<GroupWalk>> byDelay, TargetSink sink) {
        for (Connection connection : connections) {
            double scale = connection.floatScale();
            for (DelayGroup group : connection.delayGroups()) {
                byDelay.computeIfAbsent(group.delay(), delay -> new ArrayList<>())
                        .add(new GroupWalk(
                                group,
                                (pre, post, slot) ->
                                        sink.add(post, group.weights().get(slot) * scale)));
            }
        }
    }

    private List<Connection> from(Network network, String source) {
        return network.connectionsInto(population.name()).stream()
                .filter(connection -> connection.from().equals(source))
                .toList();
    }

    private static OptionalDouble gain(Network network, String source) {
        return network.sources().get(network.sourceIndex(source)) instanceof Input input
                ? input.gain()
                : OptionalDouble.empty();
    }

    /** One source's weights by target, where a weight and the groups that it was split into meet. */
    private static final class WeightDifferences {
        private final double[] sums;
        private final Events touched = new Events();

        WeightDifferences(int size) {
            sums = new double[size];
        }

        void add(int post, double amount) {
            sums[post] += amount;
            touched.addSpike(post);
        }

        void drain(TargetSink sink) {
            for (int event = 0; event < touched.count(); event++) {
                int post = touched.index(event);
                sink.add(post, sums[post]);
                sums[post] = 0;
            }
            touched.clear();
        }
    }
}
