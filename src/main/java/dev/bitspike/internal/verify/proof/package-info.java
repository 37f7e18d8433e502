/** Proves a design, as synthesis reads it, equal to its rule. Start at {@code Prover}. */
@NullMarked
package dev.bitspike.internal.verify.proof;

import org.jspecify.annotations.NullMarked;
