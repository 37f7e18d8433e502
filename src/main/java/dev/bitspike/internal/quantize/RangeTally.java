package dev.bitspike.internal.quantize;

import dev.bitspike.internal.engine.reference.FloatState;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a float run's sources sent and what its neurons reached, over some samples. */
final class RangeTally implements Observer {
    /** What one population's neurons did. The ends start from each neuron's initial state. */
    record ObservedRanges(
            double[] vLow,
            double[] vHigh,
            double[] u,
            double[][] sums,
            double[][] channels,
            double[] uSign,
            double[] vSign) {}

    final List<ObservedRanges> seen = new ArrayList<>();

    /** By source and line: the sums of the values, and of their squares. */
    final double[][] sums;

    final double[][] squares;
    private final Network network;

    /** The network must be lowered. */
    RangeTally(Network network) {
        this.network = network;
        for (Population population : network.populations()) {
            int size = population.size();
            // A rule is not quantized, so only what it sends is needed.
            int channels = population.neurons() instanceof Dynamics
                    ? population.neurons().channelNames().size()
                    : 0;
            double[] initial = IntStream.range(0, size)
                    .mapToDouble(i -> population.neurons() instanceof Dynamics dynamics
                            ? dynamics.membrane().initial().get(i)
                            : 0)
                    .toArray();
            seen.add(new ObservedRanges(
                    initial,
                    initial.clone(),
                    new double[size],
                    new double[1 + channels][size],
                    new double[channels][size],
                    new double[size],
                    new double[size]));
        }
        sums = network.sources().stream()
                .map(source -> new double[source.size()])
                .toArray(double[][]::new);
        squares = network.sources().stream()
                .map(source -> new double[source.size()])
                .toArray(double[][]::new);
    }

    @Override
    public void step(Simulation simulation) {
        int inputs = network.inputs().size();
        for (int source = 0; source < sums.length; source++) {
            add(source, source < inputs ? simulation.inputEvents(source) : simulation.spikes(source - inputs));
        }
        for (int p = 0; p < seen.size(); p++) {
            if (network.populations().get(p).neurons() instanceof Dynamics) {
                watch(seen.get(p), simulation.floatState(p));
            }
        }
    }

    void add(int source, Events events) {
        double[] sum = sums[source];
        double[] square = squares[source];
        for (int event = 0; event < events.count(); event++) {
            sum[events.index(event)] += events.value(event);
            square[events.index(event)] += events.value(event) * events.value(event);
        }
    }

    /** Each array has a loop of its own, which the compiler puts on vectors. */
    private static void watch(ObservedRanges seen, FloatState state) {
        widen(seen.vLow(), seen.vHigh(), state.values(LoihiRule.V));
        addSigns(seen.vSign(), state.values(LoihiRule.V));
        raise(seen.u(), state.values(LoihiRule.U));
        addSigns(seen.uSign(), state.values(LoihiRule.U));
        for (int port = 0; port < seen.sums().length; port++) {
            raise(seen.sums()[port], state.sums(port).reals());
        }
        for (int k = 0; k < seen.channels().length; k++) {
            raise(seen.channels()[k], state.values(LoihiRule.CHANNELS + k));
        }
    }

    RangeTally absorb(RangeTally other) {
        for (int p = 0; p < seen.size(); p++) {
            ObservedRanges own = seen.get(p);
            ObservedRanges theirs = other.seen.get(p);
            widen(own.vLow(), own.vHigh(), theirs.vLow());
            widen(own.vLow(), own.vHigh(), theirs.vHigh());
            raise(own.u(), theirs.u());
            IntStream.range(0, own.sums().length).forEach(port -> raise(own.sums()[port], theirs.sums()[port]));
            IntStream.range(0, own.channels().length).forEach(k -> raise(own.channels()[k], theirs.channels()[k]));
            add(own.uSign(), theirs.uSign());
            add(own.vSign(), theirs.vSign());
        }
        for (int source = 0; source < sums.length; source++) {
            add(sums[source], other.sums[source]);
            add(squares[source], other.squares[source]);
        }
        return this;
    }

    private static void add(double[] sums, double[] values) {
        Arrays.setAll(sums, i -> sums[i] + values[i]);
    }

    private static void widen(double[] low, double[] high, double[] values) {
        for (int i = 0; i < low.length; i++) {
            low[i] = Math.min(low[i], values[i]);
            high[i] = Math.max(high[i], values[i]);
        }
    }

    private static void raise(double[] largest, double[] values) {
        for (int i = 0; i < largest.length; i++) {
            largest[i] = Math.max(largest[i], Math.abs(values[i]));
        }
    }

    /** The factors take any value but 0 past 1. Unlike {@code Math.signum}, this is put on vectors. */
    private static void addSigns(double[] sums, double[] values) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += Math.max(-1.0, Math.min(1.0, values[i] * 0x1p600 * 0x1p600));
        }
    }
}
