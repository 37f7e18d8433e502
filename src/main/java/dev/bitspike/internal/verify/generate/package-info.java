/** Makes directed and random unit vectors for any rule, and scores them. Start at {@code DirectedSet}. */
@NullMarked
package dev.bitspike.internal.verify.generate;

import org.jspecify.annotations.NullMarked;
