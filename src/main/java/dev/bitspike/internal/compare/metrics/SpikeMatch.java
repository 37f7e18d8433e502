package dev.bitspike.internal.compare.metrics;

/**
 * How well two sets of spike matcher agree. A ratio with nothing to count is NaN.
 *
 * @param exact spikes of the same neuron in the same step
 * @param paired pairs of one neuron's spikes within the window, each spike in at most one
 * @param offsets the sum over pairs of the fixed step minus the float step
 * @param miscounted the sum over neurons of the difference in their counts, whatever its sign
 */
public record SpikeMatch(
        long fixed,
        long reference,
        long exact,
        long paired,
        double offsets,
        double offsetSquares,
        double distanceSquared,
        long miscounted) {
    public static final SpikeMatch SILENT = new SpikeMatch(0, 0, 0, 0, 0, 0, 0, 0);

    public SpikeMatch plus(SpikeMatch other) {
        return new SpikeMatch(
                fixed + other.fixed,
                reference + other.reference,
                exact + other.exact,
                paired + other.paired,
                offsets + other.offsets,
                offsetSquares + other.offsetSquares,
                distanceSquared + other.distanceSquared,
                miscounted + other.miscounted);
    }

    public boolean isSilent() {
        return fixed == 0 && reference == 0;
    }

    /** Signed, as a share of the float count; infinite if only the integer core fired. */
    public double rateError() {
        return (double) (fixed - reference) / (double) reference;
    }

    /** As {@link #rateError}, but one neuron's surplus cannot cancel another's lack. */
    public double neuronRateError() {
        return (double) miscounted / (double) reference;
    }

    public double precision(long matches) {
        return (double) matches / (double) fixed;
    }

    public double recall(long matches) {
        return (double) matches / (double) reference;
    }

    public double f1(long matches) {
        return 2.0 * (double) matches / (double) (fixed + reference);
    }

    /** F1 within the window. */
    public double f1() {
        return f1(paired);
    }

    /** As {@link #f1()}, for ranking runs: where float is silent, a silent core is the best there is. */
    public double rank() {
        return isSilent() ? 1 : f1();
    }

    /** In steps; positive when the integer core is late. */
    public double meanOffset() {
        return offsets / (double) paired;
    }

    /** The RMS of the offsets, in steps. */
    public double jitter() {
        return Math.sqrt(offsetSquares / (double) paired);
    }

    /** One lone spike is at the square root of 1/2 from none. */
    public double vanRossum() {
        return Math.sqrt(Math.max(0, distanceSquared));
    }
}
