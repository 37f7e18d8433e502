/** The options that several commands share, and the terminal. Start at {@code RunOptions}. */
@NullMarked
package dev.bitspike.internal.cli.options;

import org.jspecify.annotations.NullMarked;
