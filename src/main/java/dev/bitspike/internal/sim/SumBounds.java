package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.List;

/** The most that can arrive at a neuron in one step: every source at its largest, all of one sign. */
public final class SumBounds {
    private SumBounds() {}

    /** For each neuron, the greatest sum and the size of the least, in weights times values. */
    public record PerNeuron(double[] positive, double[] negative) {
        public double magnitude(int neuron) {
            return Math.max(positive[neuron], negative[neuron]);
        }
    }

    /** The bounds of one port, with each weight at its exact value. Spikes are 1; a graded input may have either sign. */
    public static PerNeuron of(Run run, Population population, int port) {
        PerNeuron bounds = new PerNeuron(new double[population.size()], new double[population.size()]);
        for (Connection connection : run.network().connectionsInto(population.name())) {
            if (connection.port() != port) {
                continue;
            }
            double scale = connection.floatScale() * largestValue(run, connection);
            boolean eitherSign = source(run, connection) instanceof Input input
                    ? !(input.generator() instanceof Generator.Poisson
                            && !run.stimuli().containsKey(input.name()))
                    : sent(source(run, connection)).isSigned();
            for (DelayGroup group : connection.delayGroups()) {
                group.wiring().forEach((pre, post, slot) -> {
                    double weight = group.weights().get(slot) * scale;
                    bounds.positive()[post] += eitherSign ? Math.abs(weight) : Math.max(weight, 0);
                    bounds.negative()[post] += eitherSign ? Math.abs(weight) : Math.max(-weight, 0);
                });
            }
        }
        return bounds;
    }

    /** The largest value that a connection's source sends. */
    public static double largestValue(Run run, Connection connection) {
        return source(run, connection) instanceof Input input
                ? run.stimulus(input).extent().magnitude()
                : (double) sent(source(run, connection)).magnitude();
    }

    /** The values of a population's spikes. */
    private static Range sent(Source source) {
        return source instanceof Population population ? population.neurons().spikeType() : Range.FLAG;
    }

    /** A bound on every partial sum of a register-level port, from fan-in alone, so that it costs no pass over dense weights. */
    public static double quick(Run run, Population population, int port) {
        double bound = 0;
        for (Connection connection : run.network().connectionsInto(population.name())) {
            double largest =
                    (double) Math.max(256, connection.weightFormat().range().magnitude())
                            * Math.max(1, connection.floatScale())
                            * largestValue(run, connection);
            for (DelayGroup group : connection.delayGroups()) {
                bound += connection.port() == port ? largest * fanIn(group.wiring()) : 0;
            }
        }
        return bound;
    }

    /** As {@link #quick}, but from the mantissas themselves. It is far lower for trained weights, and takes a pass over them. */
    static double close(Run run, Population population, int port) {
        double[] sums = new double[population.size()];
        for (Connection connection : run.network().connectionsInto(population.name())) {
            double largest = Math.max(1, connection.floatScale()) * largestValue(run, connection);
            for (DelayGroup group : connection.port() == port ? connection.delayGroups() : List.<DelayGroup>of()) {
                Weights weights = group.weights();
                if (group.wiring() instanceof Convolution kernel) {
                    double[] byChannel = new double[kernel.outChannels()];
                    for (int slot = 0; slot < kernel.slots(); slot++) {
                        byChannel[kernel.outChannelOf(slot)] += Math.abs(weights.get(slot)) * largest;
                    }
                    int area = kernel.out().area();
                    Arrays.setAll(sums, i -> sums[i] + byChannel[i / area]);
                } else if (group.wiring() instanceof Sparse sparse) {
                    for (int slot = 0; slot < sparse.slots(); slot++) {
                        sums[sparse.target(slot)] += Math.abs(weights.get(slot)) * largest;
                    }
                } else {
                    group.wiring().forEach((pre, post, slot) -> sums[post] += Math.abs(weights.get(slot)) * largest);
                }
            }
        }
        return Arrays.stream(sums).max().orElse(0);
    }

    /** Whether only whole numbers arrive through mantissas, and so few that a double holds any sum of their products. */
    static boolean areExact(Run run, Population population) {
        return run.network().connectionsInto(population.name()).stream()
                .allMatch(connection -> connection.format() != null
                        && (source(run, connection) instanceof Input input
                                ? run.stimulus(input).extent().fraction().isEmpty()
                                : !((Population) source(run, connection))
                                        .neurons()
                                        .sendsValues())
                        && largestValue(run, connection) * (double) connection.storedWeights() < 0x1p30);
    }

    private static double fanIn(Wiring wiring) {
        if (wiring instanceof Sparse sparse) {
            int[] counts = new int[sparse.targets()];
            for (int slot = 0; slot < sparse.slots(); slot++) {
                counts[sparse.target(slot)]++;
            }
            return Arrays.stream(counts).max().orElse(0);
        }
        return (double) wiring.slots()
                / (wiring instanceof Convolution convolution ? convolution.outChannels() : wiring.targets());
    }

    private static Source source(Run run, Connection connection) {
        return run.network().sources().get(run.network().sourceIndex(connection.from()));
    }
}
