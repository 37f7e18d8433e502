/** What can be proven of a run: the bound on its error, and the range of each sum. Start at {@code ErrorBound}. */
@NullMarked
package dev.bitspike.internal.compare.bounds;

import org.jspecify.annotations.NullMarked;
