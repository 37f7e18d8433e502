/** Errors, limits, units, number formats and random draws, which every other package uses. Start at {@code BadInput}. */
@NullMarked
package dev.bitspike.internal.support;

import org.jspecify.annotations.NullMarked;
