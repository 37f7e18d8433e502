package dev.bitspike.compare;

import dev.bitspike.model.Events;
import org.jspecify.annotations.Nullable;

/** A population's spikes on both engines. Its work and memory follow the spikes, not the neurons. */
final class SpikeTally {
    private final @Nullable Trains[] neurons;
    private final int window;
    private final Trains.Fading fading;

    SpikeTally(int size, int window, Trains.Fading fading) {
        neurons = new Trains[size];
        this.window = window;
        this.fading = fading;
    }

    /** Returns whether the same neurons fired on both. */
    boolean add(int step, Events fixed, Events reference) {
        for (int event = 0; event < reference.count(); event++) {
            trains(reference.index(event)).add(Trains.FLOAT, step, window, fading);
        }
        int together = 0;
        for (int event = 0; event < fixed.count(); event++) {
            together += trains(fixed.index(event)).add(Trains.FIXED, step, window, fading) ? 1 : 0;
        }
        return together == fixed.count() && together == reference.count();
    }

    private Trains trains(int neuron) {
        Trains trains = neurons[neuron];
        if (trains == null) {
            trains = new Trains();
            neurons[neuron] = trains;
        }
        return trains;
    }

    void absorb(SpikeTally other) {
        for (int i = 0; i < neurons.length; i++) {
            Trains theirs = other.neurons[i];
            if (theirs != null) {
                trains(i).absorb(theirs);
            }
        }
    }

    SpikeMatch of(int neuron) {
        Trains trains = neurons[neuron];
        return trains == null ? SpikeMatch.SILENT : trains.result();
    }

    SpikeMatch total() {
        SpikeMatch total = SpikeMatch.SILENT;
        for (Trains trains : neurons) {
            total = trains == null ? total : total.plus(trains.result());
        }
        return total;
    }
}
