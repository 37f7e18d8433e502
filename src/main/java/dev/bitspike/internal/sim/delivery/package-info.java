/** Carries spikes through connections into accumulators. Start at {@code Delivery}. */
@NullMarked
package dev.bitspike.internal.sim.delivery;

import org.jspecify.annotations.NullMarked;
