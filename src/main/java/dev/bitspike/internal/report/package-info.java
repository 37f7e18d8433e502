/** Tables and numbers as people read them. Each job has a package of its own below this one. Start at {@code TextTable}. */
@NullMarked
package dev.bitspike.internal.report;

import org.jspecify.annotations.NullMarked;
