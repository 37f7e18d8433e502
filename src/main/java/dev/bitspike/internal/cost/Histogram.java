package dev.bitspike.internal.cost;

/**
 * Percentiles of values from 0 up, in memory that does not grow with their number. Each power of two has 4,096 bins, and a bin answers with the largest value that fell in it: exact for whole numbers below 8,192, and otherwise at most 0.025% high.
 */
final class Histogram {
    private static final int FRACTION_BITS = 52;
    private static final int BIN_BITS = 12;
    private static final int BINS = 1 << BIN_BITS;

    /** By exponent: for each bin its count, then the bits of its largest value. */
    private final long[][] octaves = new long[1 << (Long.SIZE - 1 - FRACTION_BITS)][0];

    private long count;
    private double total;
    private long least = Long.MAX_VALUE;

    void add(double value) {
        // Doubles from 0 up are ordered as their bits are.
        long bits = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
        int exponent = (int) (bits >>> FRACTION_BITS);
        if (octaves[exponent].length == 0) {
            octaves[exponent] = new long[2 * BINS];
        }
        long[] bins = octaves[exponent];
        int at = 2 * ((int) (bits >>> (FRACTION_BITS - BIN_BITS)) & (BINS - 1));
        bins[at]++;
        bins[at + 1] = Math.max(bins[at + 1], bits);
        least = Math.min(least, bits);
        count++;
        total += value;
    }

    Distribution spread() {
        return count == 0
                ? Distribution.UNKNOWN
                : new Distribution(
                        total,
                        total / (double) count,
                        Double.longBitsToDouble(least),
                        percentile(50),
                        percentile(90),
                        percentile(99),
                        percentile(100));
    }

    /** By nearest rank: the least value that so many in a hundred do not pass. */
    private double percentile(int percent) {
        long rank = (count * percent + 99) / 100;
        for (long[] bins : octaves) {
            for (int at = 0; at < bins.length; at += 2) {
                rank -= bins[at];
                if (rank <= 0) {
                    return Double.longBitsToDouble(bins[at + 1]);
                }
            }
        }
        throw new IllegalStateException("the bins hold fewer values than were added");
    }
}
