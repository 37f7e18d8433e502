package dev.bitspike.internal.arithmetic;

/** What a word does with a value that it cannot hold. */
public enum Overflow {
    WRAP,
    /** Wraps into (-2^(n-1), 2^(n-1)]. */
    WRAP_UPPER,
    SATURATE,
    /** Clamps to plus or minus (2^(n-1) - 1). */
    SATURATE_SYMMETRIC,
    /** Keeps the value; for sums that are never stored. */
    NONE;

    public boolean wraps() {
        return this == WRAP || this == WRAP_UPPER;
    }
}
