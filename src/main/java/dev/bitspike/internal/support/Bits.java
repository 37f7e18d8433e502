package dev.bitspike.internal.support;

/** Two's complement, as a wire of a given width holds it. */
public final class Bits {
    private Bits() {}

    public static long low(long value, int bits) {
        return bits >= Long.SIZE ? value : value & ((1L << bits) - 1);
    }

    public static long signExtend(long value, int bits) {
        return value << (Long.SIZE - bits) >> (Long.SIZE - bits);
    }

    public static long wrap(long value, int bits, boolean signed) {
        return signed ? signExtend(value, bits) : low(value, bits);
    }

    /** The fewest bits that hold the range; a sign bit only if it has negative values. */
    public static int width(Range range) {
        int magnitude = Long.SIZE - Long.numberOfLeadingZeros(Math.max(range.max(), ~Math.min(range.min(), -1)));
        return Math.max(1, magnitude + (range.min() < 0 ? 1 : 0));
    }

    public static long flag(boolean value) {
        return value ? 1 : 0;
    }
}
