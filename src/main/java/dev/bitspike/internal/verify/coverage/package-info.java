/** The coverage bins of an update, and the report of what a set of vectors reaches. Start at {@code CoverPlan}. */
@NullMarked
package dev.bitspike.internal.verify.coverage;

import org.jspecify.annotations.NullMarked;
