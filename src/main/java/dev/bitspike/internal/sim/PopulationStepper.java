package dev.bitspike.internal.sim;

import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.delivery.Delivery;
import dev.bitspike.internal.sim.delivery.DenseMerger;
import dev.bitspike.internal.sim.delivery.SpikeHistory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Steps one population: it delivers the arriving spikes, and then updates the neurons. Each thread does both for its own range of neurons, so no order of sums depends on the threads. */
final class PopulationStepper implements IntConsumer {
    /** With fewer neurons than this for each thread, synchronising the threads costs more than they save. */
    private static final int LEAST_PART = 4096;

    private final int index;
    private final Population population;
    private final NeuronState state;
    private final boolean firesSeveral;
    private final SpikeHistory history;
    private final Delivery[] deliveries;
    private final int[] bounds;
    private final Events[] partSpikes;
    private final int[] partCounts;
    /** For each port, whether its sums hold something from the last step. */
    private final boolean[] stale;

    private final IntConsumer scatter = this::scatter;
    private final Events listed = new Events();
    private @Nullable Events spikes;
    private int step;
    private int spikeCount;
    private long spikeTotal;
    private long surplus;
    private long mostAtOnce;

    PopulationStepper(Run run, int index, NeuronState neurons, SpikeHistory[] histories) {
        Network network = run.network();
        this.index = index;
        this.state = neurons;
        population = network.populations().get(index);
        firesSeveral = population.neurons().firesSeveral();
        history = histories[network.inputs().size() + index];
        int size = population.size();
        int parts = Math.max(1, Math.min(run.execution().threads(), size / LEAST_PART));
        bounds = IntStream.rangeClosed(0, parts)
                .map(part -> part == parts ? size : (int) ((long) size * part / parts) & -SpikeMask.BLOCK)
                .toArray();
        List<Connection> arriving = network.connectionsInto(population.name());
        List<Connection> merged = neurons instanceof IntegerState || SumBounds.areExact(run, population)
                ? DenseMerger.merge(arriving)
                : arriving;
        deliveries = new Delivery[merged.size()];
        BitSet reached = new BitSet();
        for (int c = 0; c < deliveries.length; c++) {
            Connection connection = merged.get(c);
            deliveries[c] = new Delivery(
                    connection,
                    network.arithmetic(),
                    neurons,
                    histories[network.sourceIndex(connection.from())],
                    bounds,
                    run.execution().kernel(),
                    (double) size * run.steps() * run.samples(),
                    !reached.get(connection.port()));
            reached.set(connection.port());
        }
        partSpikes = new Events[parts];
        Arrays.setAll(partSpikes, part -> new Events());
        partCounts = new int[parts];
        stale = new boolean[1 + population.neurons().channelNames().size()];
    }

    void beginSample(int sample) {
        state.beginSample(sample);
        state.clear();
        listed.clear();
        spikes = listed;
        spikeCount = 0;
    }

    void advance(int now, WorkerPool workers) {
        begin(now, workers);
        workers.run(parts(), this);
        markStale();
        spikeCount = 0;
        for (int count : partCounts) {
            spikeCount += count;
        }
        spikes = null;
        if (history.isConnected()) {
            Events sent = history.begin(now);
            sent.swap(partSpikes[0]);
            for (int part = 1; part < parts(); part++) {
                sent.addAll(partSpikes[part]);
            }
            spikes = sent;
        }
        countSpikes();
    }

    private void countSpikes() {
        spikeTotal += spikeCount;
        if (firesSeveral) {
            Events fired = spikes();
            for (int event = 0; event < fired.count(); event++) {
                long times = (long) fired.value(event);
                spikeTotal += times - 1;
                surplus += times - 1;
                mostAtOnce = Math.max(mostAtOnce, times);
            }
        }
    }

    /** One thread's part of {@link #advance}. */
    @Override
    public void accept(int part) {
        int from = bounds[part];
        int to = bounds[part + 1];
        state.update(step, from, to, receive(part));
        if (history.isConnected()) {
            partSpikes[part].clear();
            state.listSpikes(from, to, partSpikes[part]);
            partCounts[part] = partSpikes[part].count();
        } else {
            partCounts[part] = state.spikes().count(from, to);
        }
    }

    void follow(int now, ForcedSpikes given, WorkerPool workers) {
        ForcedSpikes fired = state instanceof IntegerState && state.sendsValues()
                ? given.roundedInto(population.neurons().spikeType())
                : given;
        begin(now, workers);
        for (int part = 0; part < parts(); part++) {
            receive(part);
        }
        markStale();
        state.follow(now, fired);
        Events sent = history.begin(now);
        if (state.sendsValues()) {
            for (int i : fired.fired().neurons(0, population.size())) {
                sent.add(i, state.spikes().get(i) ? state.spike(i) : fired.instead(i));
            }
        } else {
            fired.fired().list(0, population.size(), sent);
        }
        spikes = null;
        spikeCount = state.spikes().count(0, population.size());
        countSpikes();
    }

    private void begin(int now, WorkerPool workers) {
        step = now;
        for (int d = 0; parts() > 1 && d < deliveries.length; d++) {
            if (deliveries[d].scatters(now)) {
                workers.run(parts(), scatter);
                return;
            }
        }
    }

    private void scatter(int part) {
        for (Delivery delivery : deliveries) {
            delivery.scatter(step, part);
        }
    }

    /** Returns whether anything arrived. */
    private boolean receive(int part) {
        for (int port = 0; port < stale.length; port++) {
            if (stale[port]) {
                state.sums(port).clear(bounds[part], bounds[part + 1]);
            }
        }
        boolean arrived = false;
        for (Delivery delivery : deliveries) {
            arrived |= delivery.deliver(step, part);
        }
        return arrived;
    }

    private void markStale() {
        Arrays.fill(stale, false);
        for (Delivery delivery : deliveries) {
            stale[delivery.port()] |= delivery.hasArrivals(step);
        }
    }

    /** Listed only when someone asks, since a count is far cheaper. */
    Events spikes() {
        if (spikes == null) {
            listed.clear();
            state.listSpikes(0, population.size(), listed);
            spikes = listed;
        }
        return spikes;
    }

    Totals.Activity takeActivity() {
        Totals.Activity activity = new Totals.Activity(
                population.name(),
                population.size(),
                spikeTotal,
                surplus,
                mostAtOnce,
                state instanceof IntegerState integer ? integer.takeOverflows() : new OverflowCounts());
        spikeTotal = 0;
        surplus = 0;
        mostAtOnce = 0;
        return activity;
    }

    int index() {
        return index;
    }

    int parts() {
        return bounds.length - 1;
    }

    NeuronState state() {
        return state;
    }

    int spikeCount() {
        return spikeCount;
    }
}
