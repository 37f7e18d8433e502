/** The integer update, which everything else is tested against. Start at {@code Datapath}. */
@NullMarked
package dev.bitspike.internal.engine.fixed;

import org.jspecify.annotations.NullMarked;
