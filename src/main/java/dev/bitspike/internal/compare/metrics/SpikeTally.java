package dev.bitspike.internal.compare.metrics;

import dev.bitspike.internal.model.stimulus.Events;
import org.jspecify.annotations.Nullable;

/** A population's spikes on both engines. Its work follows the spikes, not the neurons. */
public final class SpikeTally {
    private final @Nullable SpikeMatcher[] neurons;
    /** For each neuron, the spikes that both engines fired in the same step while no earlier spike was unpaired. Most spikes are such, and counting them here spares a visit to {@link #neurons}, which is too large for the cache. The top bit is set while a spike may be unpaired. */
    private final long[] shared;

    private final int window;
    private final SpikeMatcher.ExponentialKernel fading;

    public SpikeTally(int size, int window, SpikeMatcher.ExponentialKernel fading) {
        neurons = new SpikeMatcher[size];
        shared = new long[size];
        this.window = window;
        this.fading = fading;
    }

    /** Returns whether the same neurons fired on both. */
    public boolean add(int step, Events fixed, Events reference) {
        boolean same = true;
        for (int a = 0, b = 0; a < fixed.count() || b < reference.count(); ) {
            int one = a < fixed.count() ? fixed.index(a) : Integer.MAX_VALUE;
            int other = b < reference.count() ? reference.index(b) : Integer.MAX_VALUE;
            if (one == other && shared[one] >= 0) {
                shared[one]++;
            } else {
                same &= one == other;
                addApart(Math.min(one, other), step, one <= other, other <= one);
            }
            a += one <= other ? 1 : 0;
            b += other <= one ? 1 : 0;
        }
        return same;
    }

    /** Adds the float spikes that follow a neuron's first in a step, which {@link #add} has seen. Returns whether there are none. */
    public boolean addSurplus(int step, Events counts) {
        boolean none = true;
        for (int event = 0; event < counts.count(); event++) {
            for (int times = 1; times < counts.value(event); times++) {
                addApart(counts.index(event), step, false, true);
                none = false;
            }
        }
        return none;
    }

    private void addApart(int neuron, int step, boolean fixed, boolean reference) {
        SpikeMatcher matcher = matcher(neuron);
        matcher.add(step, fixed, reference, window, fading);
        shared[neuron] = matcher.waits() ? shared[neuron] | Long.MIN_VALUE : shared(neuron);
    }

    private long shared(int neuron) {
        return shared[neuron] & Long.MAX_VALUE;
    }

    private SpikeMatcher matcher(int neuron) {
        SpikeMatcher matcher = neurons[neuron];
        if (matcher == null) {
            matcher = new SpikeMatcher();
            neurons[neuron] = matcher;
        }
        return matcher;
    }

    public void absorb(SpikeTally other) {
        for (int i = 0; i < neurons.length; i++) {
            shared[i] += other.shared(i);
            SpikeMatcher theirs = other.neurons[i];
            if (theirs != null) {
                matcher(i).absorb(theirs);
            }
        }
    }

    public SpikeMatch of(int neuron) {
        SpikeMatcher matcher = neurons[neuron];
        long count = shared(neuron);
        SpikeMatch together = new SpikeMatch(count, count, count, count, 0, 0, 0, 0);
        return matcher == null ? together : together.plus(matcher.result());
    }

    public SpikeMatch total() {
        SpikeMatch total = SpikeMatch.SILENT;
        for (int i = 0; i < neurons.length; i++) {
            total = total.plus(of(i));
        }
        return total;
    }
}
