package dev.bitspike.internal.model.synapse;

import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;

/** The synapses of a connection that share one delay. */
public record DelayGroup(int delay, Wiring wiring, Weights weights) {
    public DelayGroup {
        new Range(0, Limits.DELAY).require(delay);
    }
}
