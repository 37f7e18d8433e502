package dev.bitspike.internal.support;

/** The integers from {@code min} to {@code max}, both included. */
public record Range(long min, long max) {
    public static final Range ALL = new Range(Long.MIN_VALUE, Long.MAX_VALUE);
    public static final Range FLAG = new Range(0, 1);
    public static final Range POSITIVE = new Range(1, Long.MAX_VALUE);
    public static final Range NEGATIVE = new Range(Long.MIN_VALUE, -1);

    public boolean contains(long value) {
        return value >= min && value <= max;
    }

    public long clamp(long value) {
        return Math.max(min, Math.min(max, value));
    }

    public static Range of(long value) {
        return new Range(value, value);
    }

    /** The values of a two's complement or an unsigned word. */
    public static Range ofBits(int bits, boolean signed) {
        return signed ? new Range(-1L << (bits - 1), ~(-1L << (bits - 1))) : new Range(0, ~(-1L << bits));
    }

    public boolean isEmpty() {
        return min > max;
    }

    public boolean isSingle() {
        return min == max;
    }

    public boolean isSigned() {
        return min < 0;
    }

    public boolean contains(Range other) {
        return other.min >= min && other.max <= max;
    }

    /** It may be {@linkplain #isEmpty empty}. */
    public Range intersect(Range other) {
        return new Range(/* min= */ Math.max(min, other.min), /* max= */ Math.min(max, other.max));
    }

    public boolean overlaps(Range other) {
        return !intersect(other).isEmpty();
    }

    /** The least range that holds both. */
    public Range hull(Range other) {
        return new Range(Math.min(min, other.min), Math.max(max, other.max));
    }

    /** The sums of a value of each range, cut off at the ends of a long. */
    public Range plus(Range other) {
        return new Range(boundedSum(min, other.min), boundedSum(max, other.max));
    }

    /** The differences, likewise. */
    public Range minus(Range other) {
        return new Range(boundedDifference(min, other.max), boundedDifference(max, other.min));
    }

    private static long boundedDifference(long a, long b) {
        long difference = a - b;
        return ((a ^ b) & (a ^ difference)) >= 0 ? difference : a < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    private static long boundedSum(long one, long other) {
        long sum = one + other;
        return ((one ^ sum) & (other ^ sum)) >= 0 ? sum : one < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    /** How many values it holds; a double, since there may be 2^64. */
    public double size() {
        return max - min < 0 ? (double) max - (double) min : (double) (max - min) + 1;
    }

    public long magnitude() {
        return Math.max(-Math.max(min, -Long.MAX_VALUE), max);
    }

    /** The value as an integer, or a refusal if it is fractional or outside. */
    public long require(double value) {
        if (value != Math.rint(value)) {
            throw new BadInput(Decimals.show(value) + " is not a whole number. Use an integer in " + this + ".");
        }
        if (value < (double) min || value > (double) max) {
            throw new BadInput(Decimals.show(value) + " is out of range. Use an integer in " + this + ".");
        }
        return (long) value;
    }

    @Override
    public String toString() {
        return min + " ... " + max;
    }

    /** The width of a port that holds every value: two's complement if one is negative, and at least one bit. */
    public int bits() {
        int magnitude = Long.SIZE - Long.numberOfLeadingZeros(Math.max(Math.max(max, 0), min < 0 ? ~min : 0));
        return min < 0 ? magnitude + 1 : Math.max(magnitude, 1);
    }
}
