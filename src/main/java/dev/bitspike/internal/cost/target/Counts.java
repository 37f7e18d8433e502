package dev.bitspike.internal.cost.target;

import dev.bitspike.internal.cost.CostPlan;
import java.util.Arrays;

/** A count for each {@link Event}. */
public final class Counts {
    private final long[] counts = new long[Event.ALL.size()];

    public long get(Event event) {
        return counts[event.ordinal()];
    }

    long get(int ordinal) {
        return counts[ordinal];
    }

    public void add(Event event, long count) {
        counts[event.ordinal()] += count;
    }

    public void addAll(Counts other) {
        for (int i = 0; i < counts.length; i++) {
            counts[i] += other.counts[i];
        }
    }

    public void clear() {
        Arrays.fill(counts, 0);
    }

    /** One step's updates of a zone. */
    public void addUpdates(CostPlan.NeuronRange zone, int idle) {
        add(Event.NEURON_UPDATE, zone.neurons());
        add(Event.ACTIVE_NEURON, zone.neurons() - idle);
        add(Event.IDLE_NEURON, idle);
        if (zone.extended()) {
            add(Event.EXTENSION_NEURON, zone.neurons());
            add(Event.EXTENSION_CHANNEL, (long) zone.neurons() * zone.channels());
        }
    }
}
