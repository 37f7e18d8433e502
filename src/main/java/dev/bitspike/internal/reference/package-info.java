/** The double-precision update. It shares no arithmetic with the integer core, and uses no fused multiply-add. */
@NullMarked
package dev.bitspike.internal.reference;

import org.jspecify.annotations.NullMarked;
