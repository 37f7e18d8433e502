/** Sweeps, and the search for the narrowest words. Start at {@code Sweep}. */
@NullMarked
package dev.bitspike.internal.search;

import org.jspecify.annotations.NullMarked;
