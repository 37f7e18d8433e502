package dev.bitspike.sim;

/** Which arithmetic runs a network. */
public enum Engine {
    FIXED,
    FLOAT
}
