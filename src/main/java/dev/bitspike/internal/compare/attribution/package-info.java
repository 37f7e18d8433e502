/** Finds the causes of the error by ablation, and tries changes against them. Start at {@code Explanation}. */
@NullMarked
package dev.bitspike.internal.compare.attribution;

import org.jspecify.annotations.NullMarked;
