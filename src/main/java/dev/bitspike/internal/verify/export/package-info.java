/** Writes vectors with their testbenches, from a run or for one update. Start at {@code RunExport}. */
@NullMarked
package dev.bitspike.internal.verify.export;

import org.jspecify.annotations.NullMarked;
