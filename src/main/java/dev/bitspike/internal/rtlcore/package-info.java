/** The time-multiplexed reference core: its memory layout, its cycle model and its export. Start at {@code CoreLayout}. */
@NullMarked
package dev.bitspike.internal.rtlcore;

import org.jspecify.annotations.NullMarked;
