/** A page on loopback where one neuron's knobs drive the real engines. */
@NullMarked
package dev.bitspike.internal.explore;

import org.jspecify.annotations.NullMarked;
