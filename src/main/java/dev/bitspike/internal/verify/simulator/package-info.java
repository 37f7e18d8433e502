/** Runs a user's RTL in a simulator and a model checker, against a rule. Start at {@code Verification}. */
@NullMarked
package dev.bitspike.internal.verify.simulator;

import org.jspecify.annotations.NullMarked;
