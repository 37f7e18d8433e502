/** The three jobs of one run together. Start at {@code SignoffReport}. */
@NullMarked
package dev.bitspike.internal.report.signoff;

import org.jspecify.annotations.NullMarked;
