/** A page on loopback where one neuron's controls drive the real engines. Start at {@code ExploreServer}. */
@NullMarked
package dev.bitspike.internal.explore;

import org.jspecify.annotations.NullMarked;
