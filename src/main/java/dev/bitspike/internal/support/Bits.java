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

    public static long flag(boolean value) {
        return value ? 1 : 0;
    }
}
