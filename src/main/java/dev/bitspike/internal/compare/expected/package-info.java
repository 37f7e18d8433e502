/** Holds the float engine to the output of the framework that trained the network. Start at {@code Expectation}. */
@NullMarked
package dev.bitspike.internal.compare.expected;

import org.jspecify.annotations.NullMarked;
