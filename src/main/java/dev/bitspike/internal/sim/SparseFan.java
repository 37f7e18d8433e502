package dev.bitspike.internal.sim;

import dev.bitspike.internal.kernel.Sums;
import dev.bitspike.internal.model.Events;
import dev.bitspike.internal.model.Sparse;
import dev.bitspike.internal.model.Weights;
import java.util.stream.IntStream;

/** Walks the model's own synapse rows, with no copy of them. */
final class SparseFan implements Fan {
    /** Past this, the rows are mostly not in the processor's nearer caches. */
private static final int CACHED_SLOTS = 1 << 18;

private static final int FETCHED_ROWS = 16;
private static final int SLOTS_A_LINE = 32;

private final Sparse wiring;
    private final Weights weights;
    private final Scaling scaling;
    private final Sums sums;
    /** Each row's first slot in each part, and after them its end. */
    private final int[] starts;

    private final int parts;
/** Written only so that the compiler keeps the reads of {@link #fetch}. */
private final int[] fetched;

    SparseFan(Sparse wiring, Weights weights, Scaling scaling, Sums sums, int[] bounds) {
        this.wiring = wiring;
        this.weights = weights;
        this.scaling = scaling;
        this.sums = sums;
        parts = bounds.length - 1;
fetched = new int[parts * SLOTS_A_LINE];
        starts = parts == 1
                ? wiring.rowStart()
                : IntStream.rangeClosed(0, Math.multiplyExact(wiring.sources(), parts))
                        .map(i -> i / parts == wiring.sources()
                                ? wiring.slots()
                                : wiring.firstSlot(i / parts, bounds[i % parts]))
                        .toArray();
    }

    @Override
    public void spread(Events events, int part) {
        for (int event = 0; event < events.count(); event++) {
if (event % FETCHED_ROWS == 0 && wiring.slots() > CACHED_SLOTS) { fetch(events, event, part); }
int row = events.index(event) * parts + part;
            double gain = events.value(event) * scaling.factor();
            if (weights instanceof Weights.Values real) {
                add(real.values(), starts[row], starts[row + 1], gain);
            } else if (sums.isInts()) {
                add(((Weights.Mantissas) weights).codes(), starts[row], starts[row + 1], (int) gain);
            } else {
                add(((Weights.Mantissas) weights).codes(), starts[row], starts[row + 1], gain);
            }
        }
    }

    /** Touches the next rows all at once, so that their cache misses overlap. */
private void fetch(Events events, int first, int part) {
int sum = 0;
for (int event = first; event < Math.min(events.count(), first + FETCHED_ROWS); event++) {
int row = events.index(event) * parts + part;
for (int slot = starts[row]; slot < starts[row + 1]; slot += SLOTS_A_LINE) { sum += wiring.target(slot) + (int) weights.get(slot); } }
fetched[part * SLOTS_A_LINE] = sum; }

private void add(short[] codes, int from, int to, int gain) {
int[] into = sums.ints();
int shift = scaling.rightShift();
if (shift == 0 && gain == 1) {
for (int slot = from; slot < to; slot++) { into[wiring.target(slot)] += codes[slot]; }
return; }
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += (codes[slot] >> shift) * gain;
        }
    }

    private void add(short[] codes, int from, int to, double gain) {
        double[] into = sums.reals();
        int shift = scaling.rightShift();
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += (codes[slot] >> shift) * gain;
        }
    }

    private void add(double[] values, int from, int to, double gain) {
        double[] into = sums.reals();
        for (int slot = from; slot < to; slot++) {
            into[wiring.target(slot)] += values[slot] * gain;
        }
    }
}
