/** A page on loopback where one neuron's knobs drive the real engines. */
@NullMarked
package dev.bitspike.explore;

import org.jspecify.annotations.NullMarked;
