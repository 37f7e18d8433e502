/** Counts a run's events exactly, and prices them in cycles, time and energy for a target. */
@NullMarked
package dev.bitspike.internal.cost;

import org.jspecify.annotations.NullMarked;
