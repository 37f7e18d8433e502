package dev.bitspike.internal.compare;

import java.util.List;

/**
 * A change to the model, and what running it gave.
 *
 * @param sets the change as {@code PATH=VALUE} overrides
 * @param error as {@link Attribution#error}
 * @param spikes of the reported populations, free-running
 */
public record Remedy(List<String> sets, String words, double error, SpikeMatch spikes, long overflows) {}
