/** Makes and scores stimulus for a device that keeps its own state. Start at {@code SequenceBuilder}. */
@NullMarked
package dev.bitspike.internal.verify.sequence;

import org.jspecify.annotations.NullMarked;
