/** The coverage bins of a rule, and the report of what a set of vectors reaches. Start at {@code CoverPlan}. */
@NullMarked
package dev.bitspike.internal.verify.coverage;

import org.jspecify.annotations.NullMarked;
