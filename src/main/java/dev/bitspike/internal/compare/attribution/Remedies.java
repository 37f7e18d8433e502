package dev.bitspike.internal.compare.attribution;

import java.util.List;
import java.util.Optional;

/**
 * The changes that were run against a comparison's error.
 *
 * @param tried the lowest error first
 * @param best the first that takes a tenth off the error, or ends an overflow with a clear gain in F1, and neither lowers F1 nor brings in overflow
 * @param againstOverflow one that ends the overflow, if there was any; the best change where that does
 */
public record Remedies(List<Remedy> tried, Optional<Remedy> best, Optional<Remedy> againstOverflow) {}
