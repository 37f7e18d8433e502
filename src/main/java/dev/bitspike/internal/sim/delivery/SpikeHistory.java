package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import java.util.Arrays;

/** A ring of the events that one source sent, kept for as many steps as its longest delay. An input may fill in a batch of steps ahead. */
public final class SpikeHistory {
    static final int LONGEST_BATCH = 32;

    private static final Events NOTHING = new Events();

    private final int longestDelay;
    private final boolean canLead;
    private Events[] ring;
    private int batchLength = 1;
    private int batchStart;
    private int batchEnd;
    private long batch;

    /** A negative delay means that no connection leaves the source. {@code canLead} is whether its events can be known ahead. */
    public SpikeHistory(int longestDelay, boolean canLead) {
        this.longestDelay = longestDelay;
        this.canLead = canLead;
        ring = ring(Math.max(longestDelay, 0));
    }

    /** A power of two, since a division at each look would cost a small network a tenth of its time. */
    private static Events[] ring(int span) {
        Events[] ring = new Events[Math.max(1, 2 * Integer.highestOneBit(span))];
        Arrays.setAll(ring, slot -> new Events());
        return ring;
    }

    public boolean isConnected() {
        return longestDelay >= 0;
    }

    boolean canLead() {
        return canLead;
    }

    /** Asks, before the first step, for events to be read ahead. The source must allow it. */
    void lead() {
        batchLength = LONGEST_BATCH;
        ring = ring(longestDelay + LONGEST_BATCH - 1);
    }

    /** Makes sure that an input's events of a step are here. No step from {@code end} on is read before its turn. */
    public void read(Stimulus.Reader reader, int step, int end) {
        if (step >= batchEnd) {
            batch++;
            batchStart = step;
            batchEnd = step + Math.max(1, Math.min(batchLength, end - step));
            for (int each = step; each < batchEnd; each++) {
                reader.read(each, begin(each));
            }
        }
    }

    /** Whether another history of the same input always holds the steps that this one reads, if it reads first. */
    public boolean canCopy(SpikeHistory other) {
        return other.batchLength >= batchLength;
    }

    /** Counts the batches that have been read, over all samples. */
    long batch() {
        return batch;
    }

    int batchStart() {
        return batchStart;
    }

    /** The first step that has not been read. */
    int batchEnd() {
        return batchEnd;
    }

    /** The emptied list for a new step. */
    public Events begin(int step) {
        Events events = ring[step & (ring.length - 1)];
        events.clear();
        return events;
    }

    public Events sent(int step) {
        return step < 0 ? NOTHING : ring[step & (ring.length - 1)];
    }

    public void clear() {
        batchEnd = 0;
        for (Events events : ring) {
            events.clear();
        }
    }
}
