package dev.bitspike.internal.engine.fixed;

/**
 * One step of one neuron, with every intermediate value. Each {@code ...Sum} is exact, and the value after it is its fit.
 *
 * @param clamped x after v_min and v_max: the voltage that meets the threshold
 */
public record Update(
        long accSum,
        long acc,
        long uSum,
        long u,
        long driveSum,
        long drive,
        long vSum,
        long x,
        long clamped,
        boolean spike,
        long v,
        int ref) {

    /** The fits that changed their sum, as a bit for each {@link Fit} ordinal. */
    public int overflows() {
        return (acc != accSum ? 1 : 0) | (u != uSum ? 2 : 0) | (drive != driveSum ? 4 : 0) | (x != vSum ? 8 : 0);
    }
}
