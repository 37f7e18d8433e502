/** The faults that a set of vectors must catch. Start at {@code FaultList}. */
@NullMarked
package dev.bitspike.internal.verify.mutation;

import org.jspecify.annotations.NullMarked;
