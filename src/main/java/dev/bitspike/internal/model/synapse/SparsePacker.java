package dev.bitspike.internal.model.synapse;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packs a list of synapses into one {@link Sparse} bundle for each delay, in two passes and with no copy of the list. */
public final class SparsePacker {
    /** A list that gives the same synapses each time it is read. */
    public interface Listing {
        void forEach(Sink sink);
    }

    public interface Sink {
        void synapse(int pre, int post, double weight, int delay);
    }

    private final int targets;
    private final int[] rowStart;
    private char[] low = {};
    private byte[] high = {};
    private short[] mantissas = {};
    private double[] values = {};

    private SparsePacker(int sources, int targets) {
        this.targets = targets;
        rowStart = new int[sources + 1];
    }

    /** The bundles by rising delay; with {@code mantissas}, every weight must be a whole number that fits a short. */
    public static List<DelayGroup> pack(int sources, int targets, boolean mantissas, Listing listing) {
        @Nullable SparsePacker[] byDelay = new SparsePacker[Limits.DELAY + 1];
        List<Integer> delays = new ArrayList<>();
        long[] count = {0};
        listing.forEach((pre, post, weight, delay) -> {
            if (byDelay[delay] == null) {
                delays.add(delay);
                Limits.requireHeap(
                        "a connection with " + delays.size() + " different delays", 4.0 * sources * delays.size());
                byDelay[delay] = new SparsePacker(sources, targets);
            }
            requireNonNull(byDelay[delay]).rowStart[pre + 1]++;
            Limits.require("synapses in one connection", (double) ++count[0], Limits.ARRAY_ELEMENTS);
        });
        Limits.requireHeap(
                "a connection of " + Decimals.counted(count[0], "synapse"), (double) count[0] * (mantissas ? 5 : 11));
        delays.forEach(delay -> requireNonNull(byDelay[delay]).allocate(mantissas));
        listing.forEach(
                (pre, post, weight, delay) -> requireNonNull(byDelay[delay]).place(pre, post, weight));
        return delays.stream()
                .sorted()
                .map(delay -> requireNonNull(byDelay[delay]).finish(delay, mantissas))
                .toList();
    }

    /** Turns the rows' lengths into their starts. Each start is stored in the next row's entry, which filling the row then advances to that row's own start. */
    private void allocate(boolean asMantissas) {
        int slots = 0;
        for (int row = 1; row < rowStart.length; row++) {
            int length = rowStart[row];
            rowStart[row] = slots;
            slots += length;
        }
        low = new char[slots];
        high = new byte[targets > 1 << 16 ? slots : 0];
        mantissas = new short[asMantissas ? slots : 0];
        values = new double[asMantissas ? 0 : slots];
    }

    private void place(int pre, int post, double weight) {
        store(rowStart[pre + 1]++, post, weight);
    }

    private void store(int slot, int post, double weight) {
        low[slot] = (char) post;
        if (high.length > 0) {
            high[slot] = (byte) (post >>> 16);
        }
        if (values.length > 0) {
            values[slot] = weight;
        } else {
            mantissas[slot] = (short) weight;
        }
    }

    private DelayGroup finish(int delay, boolean asMantissas) {
        Sparse wiring = new Sparse(targets, rowStart, low, high);
        Weights weights = asMantissas ? new Weights.Mantissas(mantissas) : new Weights.Values(values);
        for (int pre = 0; pre < wiring.sources(); pre++) {
            for (int slot = rowStart[pre] + 1; slot < rowStart[pre + 1]; slot++) {
                if (wiring.target(slot) < wiring.target(slot - 1)) {
                    sortRow(wiring, weights, rowStart[pre], rowStart[pre + 1] - rowStart[pre]);
                    break;
                }
            }
        }
        return new DelayGroup(delay, wiring, weights);
    }

    private void sortRow(Sparse wiring, Weights weights, int start, int length) {
        long[] order = new long[length];
        double[] unsorted = new double[length];
        for (int i = 0; i < length; i++) {
            order[i] = ((long) wiring.target(start + i) << 32) | i;
            unsorted[i] = weights.get(start + i);
        }
        Arrays.sort(order);
        for (int i = 0; i < length; i++) {
            store(start + i, (int) (order[i] >>> 32), unsorted[(int) order[i]]);
        }
    }
}
