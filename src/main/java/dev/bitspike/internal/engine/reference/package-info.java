/** The double-precision update. It shares no arithmetic with the integer core, and uses no fused multiply-add. Start at {@code FloatState}. */
@NullMarked
package dev.bitspike.internal.engine.reference;

import org.jspecify.annotations.NullMarked;
