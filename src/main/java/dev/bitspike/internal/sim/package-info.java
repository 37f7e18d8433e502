/** The step loop and spike delivery, once for both engines. Observers see each step. */
@NullMarked
package dev.bitspike.internal.sim;

import org.jspecify.annotations.NullMarked;
