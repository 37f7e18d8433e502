/** What an export wrote, and how strong it is. Start at {@code ExportReport}. */
@NullMarked
package dev.bitspike.internal.report.export;

import org.jspecify.annotations.NullMarked;
