/** Whole networks: their populations, connections and settings, and their lowering to a float step. Start at {@code Network}. */
@NullMarked
package dev.bitspike.internal.model.network;

import org.jspecify.annotations.NullMarked;
