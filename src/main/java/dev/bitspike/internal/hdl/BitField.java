package dev.bitspike.internal.hdl;

/** A run of bits in a word. Lists of fields start with the most significant. */
public record BitField(String name, int bits) {
    /** As in the testbench's files, where each field starts on a hex digit. */
    public int paddedBits() {
        return (bits + 3) / 4 * 4;
    }
}
