/** Holds a device's trace, spikes or answers against the integer core, and searches for why they differ. Start at {@code DeviceCheck}. */
@NullMarked
package dev.bitspike.internal.verify.check;

import org.jspecify.annotations.NullMarked;
