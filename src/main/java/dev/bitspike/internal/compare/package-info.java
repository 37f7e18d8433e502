/** The integer core beside its float reference: how far apart they are, why, and whether that is too far. */
@NullMarked
package dev.bitspike.internal.compare;

import org.jspecify.annotations.NullMarked;
