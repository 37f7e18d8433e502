/** Runs the integer core beside its float reference, and judges the difference. Start at {@code Comparer}. */
@NullMarked
package dev.bitspike.internal.compare;

import org.jspecify.annotations.NullMarked;
