/** The mistakes that a design of a rule could hold, for scoring vectors and for diagnosis. Start at {@code FaultList}. */
@NullMarked
package dev.bitspike.internal.verify.mutation;

import org.jspecify.annotations.NullMarked;
