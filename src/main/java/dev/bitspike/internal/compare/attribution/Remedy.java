package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.quantize.ModelChange;

/**
 * A change to the model, and what running it over the explanation's coverage gave.
 *
 * @param cause the largest of those that it was tried against
 * @param error as that of {@link Attribution#total}
 * @param spikes of the reported populations, free-running
 */
public record Remedy(ModelChange change, Cause cause, double error, SpikeMatch spikes, long overflows) {}
