/** A neuron's step as straight-line code on lanes of longs or doubles, from which a vector loop is generated. Start at {@code LaneBuilder}. */
@NullMarked
package dev.bitspike.internal.engine.lanes;

import org.jspecify.annotations.NullMarked;
