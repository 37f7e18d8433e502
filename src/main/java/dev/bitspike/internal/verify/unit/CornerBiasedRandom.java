package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded choices that favour the values at which hardware goes wrong. */
public final class CornerBiasedRandom {
    private static final int TRIES = 4;

    /** Only its plain {@code nextLong} is used: the bounded forms differ between JDKs. */
    private final SplittableRandom random;

    public CornerBiasedRandom(long seed) {
        random = new SplittableRandom(seed);
    }

    public int below(int bound) {
        return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
    }

    public boolean percent(int chance) {
        return below(100) < chance;
    }

    public long uniform(Range range) {
        long size = range.max() - range.min() + 1;
        return size > 0 ? range.min() + (random.nextLong() >>> 1) % size : range.clamp(random.nextLong());
    }

    public <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    public <T> List<T> shuffled(List<T> items) {
        List<T> order = new ArrayList<>(items);
        for (int i = order.size() - 1; i > 0; i--) {
            Collections.swap(order, i, below(i + 1));
        }
        return order;
    }

    /** An end of the range, a value beside zero or a power of two, one of random length, or any. */
    public long pick(Range range) {
        if (range.size() <= 8) {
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

    private long ofLength(int bits) {
        return (random.nextLong() | Long.MIN_VALUE) >>> (Long.SIZE - bits);
    }

    private long signed(Range range, long magnitude) {
        return range.min() < 0 && percent(50) ? -magnitude : magnitude;
    }
}
