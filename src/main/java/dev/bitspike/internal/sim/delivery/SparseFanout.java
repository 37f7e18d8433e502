package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.Weights;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Walks the model's own synapse rows, with no copy of them.
 *
 * <p>Threads that split a short row by target both wait for its memory. Integer sums may be added in any order, so in a busy step each thread takes whole rows instead, into sums of its own.
 */
final class SparseFanout implements SpikeFanout {
    /** Past this, the rows are mostly not in the processor's nearer caches. */
    private static final int CACHED_SLOTS = 1 << 18;

    private static final int FETCHED_ROWS = 16;
    private static final int SLOTS_A_LINE = 32;
    /** A thread gets accumulators of its own only if each target has this many synapses for each thread, which bounds their memory. */
    private static final int SLOTS_FOR_OWN_SUM = 16;

    private final Sparse wiring;
    private final Weights weights;
    private final WeightScaling scaling;
    private final Accumulators sums;
    private final int[] bounds;
    private final int parts;
    /** Each row's first slot in each part, and after them its end. */
    private final int[] starts;

    private final Accumulators[] own;
    /** Written only so that the compiler keeps the reads of {@link #fetch}. */
    private final int[] fetched;

    SparseFanout(Sparse wiring, Weights weights, WeightScaling scaling, Accumulators sums, int[] bounds) {
        this.wiring = wiring;
        this.weights = weights;
        this.scaling = scaling;
        this.sums = sums;
        this.bounds = bounds;
        parts = bounds.length - 1;
        fetched = new int[parts * SLOTS_A_LINE];
        starts = parts == 1
                ? wiring.rowStart()
                : IntStream.rangeClosed(0, Math.multiplyExact(wiring.sources(), parts))
                        .map(i -> i / parts == wiring.sources()
                                ? wiring.slots()
                                : wiring.firstSlot(i / parts, bounds[i % parts]))
                        .toArray();
        own = new Accumulators
                [parts > 1 && sums.isInts() && wiring.slots() / wiring.targets() >= SLOTS_FOR_OWN_SUM * parts
                        ? parts
                        : 0];
        Arrays.setAll(own, part -> Accumulators.ofInts(wiring.targets()));
    }

    /** Private accumulators pay only if the step's synapses outnumber the accumulators that must then be gathered. */
    @Override
    public boolean scatters(Events events) {
        return own.length > 0
                && 2.0 * events.count() * wiring.slots() / wiring.sources() > (double) parts * wiring.targets();
    }

    @Override
    public void scatter(Events events, int part) {
        walk(
                events,
                events.count() / parts * part,
                part == parts - 1 ? events.count() : events.count() / parts * (part + 1),
                0,
                parts,
                own[part],
                part);
    }

    @Override
    public void deliver(Events events, int part) {
        if (!scatters(events)) {
            walk(events, 0, events.count(), part, part + 1, sums, part);
            return;
        }
        for (Accumulators each : own) {
            sums.add(each, bounds[part], bounds[part + 1]);
            each.clear(bounds[part], bounds[part + 1]);
        }
    }

    /** Adds, for some events, the stretch of each row that lies in some parts. */
    private void walk(Events events, int first, int end, int firstPart, int endPart, Accumulators into, int thread) {
        for (int event = first; event < end; event++) {
            if ((event - first) % FETCHED_ROWS == 0 && wiring.slots() > CACHED_SLOTS) {
                fetched[thread * SLOTS_A_LINE] =
                        fetch(events, event, Math.min(end, event + FETCHED_ROWS), firstPart, endPart);
            }
            int row = events.index(event) * parts;
            int from = starts[row + firstPart];
            int to = starts[row + endPart];
            double gain = events.value(event) * scaling.factor();
            if (weights instanceof Weights.Values real) {
                add(real.values(), from, to, gain, into.reals());
            } else if (into.isInts()) {
                add(((Weights.Mantissas) weights).codes(), from, to, (int) gain, into.ints());
            } else {
                add(((Weights.Mantissas) weights).codes(), from, to, gain, into.reals());
            }
        }
    }

    /** Touches the next rows all at once, so that their cache misses overlap. */
    private int fetch(Events events, int first, int end, int firstPart, int endPart) {
        int sum = 0;
        for (int event = first; event < end; event++) {
            int row = events.index(event) * parts;
            for (int slot = starts[row + firstPart]; slot < starts[row + endPart]; slot += SLOTS_A_LINE) {
                sum += wiring.target(slot) + (int) weights.get(slot);
            }
        }
        return sum;
    }

    private void add(short[] codes, int from, int to, int gain, int[] into) {
        int shift = scaling.rightShift();
        if (shift == 0 && gain == 1) {
            for (int slot = from; slot < to; slot++) {
                into[wiring.target(slot)] += codes[slot];
            }
            return;
        }
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += (codes[slot] >> shift) * gain;
        }
    }

    private void add(short[] codes, int from, int to, double gain, double[] into) {
        int shift = scaling.rightShift();
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += (codes[slot] >> shift) * gain;
        }
    }

    private void add(double[] values, int from, int to, double gain, double[] into) {
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += values[slot] * gain;
        }
    }
}
