/** The verdict and diagnosis of {@code check}. Start at {@code HypothesisText}. */
@NullMarked
package dev.bitspike.internal.report.check;

import org.jspecify.annotations.NullMarked;
