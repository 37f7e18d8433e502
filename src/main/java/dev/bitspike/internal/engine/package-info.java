/** What both engines share: the interface to the state of a population, and its buffers. Start at {@code NeuronState}. */
@NullMarked
package dev.bitspike.internal.engine;

import org.jspecify.annotations.NullMarked;
