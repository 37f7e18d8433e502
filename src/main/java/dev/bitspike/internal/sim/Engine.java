package dev.bitspike.internal.sim;

/** Which arithmetic runs a network. */
public enum Engine {
    FIXED,
    FLOAT
}
