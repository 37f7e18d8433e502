package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.support.Range;

/**
 * A port of the user's top module.
 *
 * @param left the index of its most significant bit, and {@code right} that of its least
 * @param values what its declaration says that it holds; for plain bits, nothing is said
 * @param vhdlType how a signal that joins it is declared; empty in Verilog
 */
public record DesignPort(
        String name, Direction direction, int left, int right, PortEncoding encoding, Range values, String vhdlType) {
    public enum Direction {
        IN,
        OUT,
        INOUT
    }

    /** The first three are those of Verilog and of VHDL's logic vectors. */
    public enum PortEncoding {
        BITS,
        SIGNED,
        UNSIGNED,
        LOGIC,
        BIT,
        BIT_VECTOR,
        BOOLEAN,
        INTEGER,
        UNSUPPORTED
    }

    public static DesignPort ofVerilog(String name, String direction, int left, int right, boolean signed) {
        Direction way = direction.equalsIgnoreCase("input")
                ? Direction.IN
                : direction.equalsIgnoreCase("output") ? Direction.OUT : Direction.INOUT;
        return new DesignPort(name, way, left, right, signed ? PortEncoding.SIGNED : PortEncoding.BITS, Range.ALL, "");
    }

    public int bits() {
        return Math.abs(left - right) + 1;
    }

    /** A bit's place from the least significant, by its declared index; negative if there is no such bit. */
    int place(int index) {
        int place = left >= right ? index - right : right - index;
        return place < bits() ? place : -1;
    }
}
