/** Many comparisons at once: over ranges of a model's values, and toward the narrowest words that pass. */
@NullMarked
package dev.bitspike.internal.search;

import org.jspecify.annotations.NullMarked;
