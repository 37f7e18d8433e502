package dev.bitspike.internal.cost.mesh;

import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.rtlcore.Route;

/** The cores that some synapses end on, and how many end on each. */
final class CoreTally implements Wiring.Visitor {
    private final int[] synapses;
    private final int[] reached;
    private int size;
    private short[] mantissas = {};
    private int[] coreOf = {};

    CoreTally(int cores) {
        synapses = new int[cores];
        reached = new int[cores];
    }

    /** Adds the non-zero weights of one source; {@code cores} gives each target's core. */
    void addRow(Route route, int pre, int[] cores) {
        mantissas = route.mantissas();
        coreOf = cores;
        route.delayGroup().wiring().forEachFrom(pre, this);
    }

    @Override
    public void synapse(int pre, int post, int slot) {
        if (mantissas[slot] != 0) {
            add(coreOf[post]);
        }
    }

    void add(int core) {
        if (synapses[core]++ == 0) {
            reached[size++] = core;
        }
    }

    int size() {
        return size;
    }

    int core(int index) {
        return reached[index];
    }

    int synapses(int index) {
        return synapses[reached[index]];
    }

    void clear() {
        while (size > 0) {
            synapses[reached[--size]] = 0;
        }
    }
}
