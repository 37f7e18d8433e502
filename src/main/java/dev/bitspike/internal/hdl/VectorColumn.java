package dev.bitspike.internal.hdl;

/**
 * One column of a vector file.
 *
 * @param port the adapter's port; fields that share one are packed into it, the first in the low bits
 * @param slot its place in {@link Transaction}
 */
public record VectorColumn(String name, String port, int bits, boolean signed, int slot) {
    public boolean isOutput() {
        return port.endsWith("_o");
    }
}
