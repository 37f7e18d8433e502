/** Counts the events of a run, and prices them. Start at {@code Profiler}. */
@NullMarked
package dev.bitspike.internal.cost;

import org.jspecify.annotations.NullMarked;
