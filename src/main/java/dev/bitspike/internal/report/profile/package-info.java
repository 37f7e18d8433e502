/** Costs as text, JSON, CSV, a page and a Perfetto trace. Start at {@code ProfileReport}. */
@NullMarked
package dev.bitspike.internal.report.profile;

import org.jspecify.annotations.NullMarked;
