/** The step loop, once for both engines, and the observers that see each step. Start at {@code Simulation}. */
@NullMarked
package dev.bitspike.internal.sim;

import org.jspecify.annotations.NullMarked;
