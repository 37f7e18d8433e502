/** A comparison as text, JSON and a page. Start at {@code CompareReport}. */
@NullMarked
package dev.bitspike.internal.report.compare;

import org.jspecify.annotations.NullMarked;
