/** Makes directed and random unit vectors, and scores them. Start at {@code UnitUnderTest}. */
@NullMarked
package dev.bitspike.internal.verify.generate;

import org.jspecify.annotations.NullMarked;
