package dev.bitspike.internal.core;

/** A run of bits in a word. Lists of fields start with the most significant. */
record Field(String name, int bits) {
    /** As in the testbench's files, where each field starts on a hex digit. */
    int paddedBits() {
        return (bits + 3) / 4 * 4;
    }
}
