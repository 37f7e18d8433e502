package dev.bitspike.internal.model;

/** The synapses of a connection that share one delay. */
public record Bundle(int delay, Wiring wiring, Weights weights) {
    public Bundle {
        new Range(0, Limits.DELAY).require(delay);
    }
}
