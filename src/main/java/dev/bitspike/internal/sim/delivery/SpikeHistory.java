package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.model.stimulus.Events;
import java.util.Arrays;

/** A ring of the events that one source sent, kept for as many steps as its longest delay. */
public final class SpikeHistory {
    private static final Events NOTHING = new Events();

    private final boolean connected;
    private final Events[] ring;

    /** A negative delay means that no connection leaves the source. */
    public SpikeHistory(int longestDelay) {
        connected = longestDelay >= 0;
        // A power of two, since a division at each look would cost a small network a tenth of its time.
        ring = new Events[Math.max(1, 2 * Integer.highestOneBit(Math.max(longestDelay, 0)))];
        Arrays.setAll(ring, slot -> new Events());
    }

    public boolean isConnected() {
        return connected;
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
        for (Events events : ring) {
            events.clear();
        }
    }
}
