/** The verdicts and diagnoses of {@code check} and {@code verify}. Start at {@code CheckReport}. */
@NullMarked
package dev.bitspike.internal.report.check;

import org.jspecify.annotations.NullMarked;
