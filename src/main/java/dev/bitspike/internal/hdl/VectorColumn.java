package dev.bitspike.internal.hdl;

import dev.bitspike.internal.support.Range;

/**
 * One column of a vector file.
 *
 * @param port the adapter's port; empty for a column that only labels the row
 * @param slot its place among the values of a step
 */
public record VectorColumn(String name, String port, int bits, boolean signed, int slot) {
    public static VectorColumn of(String name, String port, Range type, int slot) {
        return new VectorColumn(name, port, type.bits(), type.isSigned(), slot);
    }

    public boolean isOutput() {
        return port.endsWith("_o");
    }
}
