/** Which source reaches which target, with what weight and delay. Start at {@code DelayGroup}. */
@NullMarked
package dev.bitspike.internal.model.synapse;

import org.jspecify.annotations.NullMarked;
