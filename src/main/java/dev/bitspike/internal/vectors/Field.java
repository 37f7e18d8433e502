package dev.bitspike.internal.vectors;

/**
 * One column of a vector file.
 *
 * @param port the adapter's port; fields that share one are packed into it, the first in the low bits
 * @param slot its place in {@link Wires}
 */
record Field(String name, String port, int bits, boolean signed, int slot) {
    boolean isOutput() {
        return port.endsWith("_o");
    }
}
