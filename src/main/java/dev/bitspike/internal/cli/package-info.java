/** The commands, which hold no logic of their own. Start at {@code Main}. */
@NullMarked
package dev.bitspike.internal.cli;

import org.jspecify.annotations.NullMarked;
