package dev.bitspike.internal.arithmetic;

/** How a decayed state loses its fraction. */
public enum Rounding {
    TOWARD_ZERO,
    FLOOR,
    CEIL,
    AWAY_FROM_ZERO,
    /** Halves go up. */
    NEAREST
}
