/** Holds one neuron's trace, or its answers to unit vectors, against a rule, and searches for why they differ. Start at {@code RuleCheck}. */
@NullMarked
package dev.bitspike.internal.verify.trace;

import org.jspecify.annotations.NullMarked;
