package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.support.Range;
import java.util.SplittableRandom;

/** Seeded choices that favour the values at which hardware goes wrong. */
public final class CornerBiasedRandom {
    private static final int TRIES = 4;

    /** Only its plain {@code nextLong} is used: the bounded forms differ between JDKs. */
    private final SplittableRandom random;

    public CornerBiasedRandom(long seed) {
        random = new SplittableRandom(seed);
    }

    int below(int bound) {
        return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
    }

    boolean percent(int chance) {
        return below(100) < chance;
    }

    public long uniform(Range range) {
        return range.min() + (random.nextLong() >>> 1) % (range.max() - range.min() + 1);
    }

    /** An end of the range, a value beside zero or a power of two, one of random length, or any. */
    long pick(Range range) {
        if (range.max() - range.min() < 8) {
            return uniform(range);
        }
        int bits = range.bits();
        for (int attempt = 0; attempt < TRIES; attempt++) {
            long value = switch (below(16)) {
                case 0 -> range.min();
                case 1 -> range.max();
                case 2 -> percent(50) ? range.min() + 1 : range.max() - 1;
                case 3, 4 -> below(3) - 1;
                case 5, 6, 7, 8 -> signed(range, 1L << below(bits)) - below(2);
                case 9, 10, 11 -> signed(range, ofLength(1 + below(bits)));
                default -> uniform(range);
            };
            if (range.contains(value)) {
                return value;
            }
        }
        return uniform(range);
    }

    /** The value, a neighbour, one that differs in one of the low bits, or one a random way off. */
    long near(long value, int bits) {
        return switch (below(8)) {
            case 0, 1 -> value ^ (1L << below(bits));
            case 2 -> value + (percent(50) ? 1 : -1) * ofLength(1 + below(bits));
            default -> value + below(3) - 1;
        };
    }

    private long ofLength(int bits) {
        return (random.nextLong() | Long.MIN_VALUE) >>> (Long.SIZE - bits);
    }

    private long signed(Range range, long magnitude) {
        return range.min() < 0 && percent(50) ? -magnitude : magnitude;
    }
}
