/** Verifies a design against its rule, from its sources to a verdict. Start at {@code Verification}. */
@NullMarked
package dev.bitspike.internal.verify;

import org.jspecify.annotations.NullMarked;
