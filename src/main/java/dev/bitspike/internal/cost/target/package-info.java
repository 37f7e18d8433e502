/** Cost tables: the events that are counted, and their prices on a target. Start at {@code Target}. */
@NullMarked
package dev.bitspike.internal.cost.target;

import org.jspecify.annotations.NullMarked;
