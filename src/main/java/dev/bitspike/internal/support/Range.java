package dev.bitspike.internal.support;

/** The integers from {@code min} to {@code max}, both included. */
public record Range(long min, long max) {
    public boolean contains(long value) {
        return value >= min && value <= max;
    }

    public long clamp(long value) {
        return Math.max(min, Math.min(max, value));
    }

    public long magnitude() {
        return Math.max(-min, max);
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
