/** The tables and charts of {@code sweep} and {@code minimize}. Start at {@code SweepReport}. */
@NullMarked
package dev.bitspike.internal.report.search;

import org.jspecify.annotations.NullMarked;
