/** A device's trace, spikes or answers against the integer core, and the search for why they differ. */
@NullMarked
package dev.bitspike.internal.check;

import org.jspecify.annotations.NullMarked;
