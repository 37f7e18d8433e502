/** What every command says of its run, and the traces and statistics of {@code run}. Start at {@code RunReport}. */
@NullMarked
package dev.bitspike.internal.report.run;

import org.jspecify.annotations.NullMarked;
