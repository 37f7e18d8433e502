/** Reads and writes rule files, and holds the built-in rules. Start at {@code RuleReader}. */
@NullMarked
package dev.bitspike.internal.io.rulefile;

import org.jspecify.annotations.NullMarked;
