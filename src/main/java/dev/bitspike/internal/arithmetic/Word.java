package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.support.Range;

/** The format that a sum is fitted to. Unsigned words have no upper or symmetric variant of a mode. */
public record Word(int bits, boolean signed, Overflow overflow) {
    /** The values that the bits can spell. */
    public Range values() {
        long min = signed ? -(1L << (bits - 1)) + (overflow == Overflow.WRAP_UPPER ? 1 : 0) : 0;
        return new Range(min, min + (1L << bits) - 1);
    }

    /** The values that a fit leaves alone. */
    public Range rails() {
        Range values = values();
        return switch (overflow) {
            case NONE -> new Range(-Long.MAX_VALUE, Long.MAX_VALUE);
            case SATURATE_SYMMETRIC -> signed ? new Range(-values.max(), values.max()) : values;
            case WRAP, WRAP_UPPER, SATURATE -> values;
        };
    }
}
