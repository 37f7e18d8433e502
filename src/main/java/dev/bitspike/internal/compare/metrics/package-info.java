/** The measures of a difference: errors of state, matched spikes and decisions. Start at {@code SpikeMatch}. */
@NullMarked
package dev.bitspike.internal.compare.metrics;

import org.jspecify.annotations.NullMarked;
