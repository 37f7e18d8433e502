package dev.bitspike.internal.arithmetic;

/** What a spike does to the voltage. The ordinal is the register's code. */
public enum Reset {
    VALUE,
    SUBTRACT,
    NONE
}
