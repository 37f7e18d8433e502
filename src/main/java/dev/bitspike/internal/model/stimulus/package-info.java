/** The events that enter a network, and the generators that make them. Start at {@code Stimulus}. */
@NullMarked
package dev.bitspike.internal.model.stimulus;

import org.jspecify.annotations.NullMarked;
