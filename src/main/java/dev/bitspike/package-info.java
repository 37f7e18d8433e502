/** Bitspike as a library. Start from {@link dev.bitspike.Model}. Only this package is public API; a mistake in a model, a file or an argument throws {@link IllegalArgumentException} with the place and the remedy. */
@NullMarked
package dev.bitspike;

import org.jspecify.annotations.NullMarked;
