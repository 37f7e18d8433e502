/** Offline pages with sections and charts. Start at {@code Page}. */
@NullMarked
package dev.bitspike.internal.report.html;

import org.jspecify.annotations.NullMarked;
