/** What a verdict rests on, and the one wording of it that every command shares. Start at {@code Evidence}. */
@NullMarked
package dev.bitspike.internal.evidence;

import org.jspecify.annotations.NullMarked;
