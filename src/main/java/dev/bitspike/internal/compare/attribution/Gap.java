package dev.bitspike.internal.compare.attribution;

/**
 * How far apart two runs are in lock-step.
 *
 * @param error the RMS difference in the distance from v to the threshold, as a share of the way from reset to threshold; for a rule, in each state as a share of its largest value; each population weighs the same
 * @param flips the updates in which one would have fired and the other not
 */
public record Gap(double error, long flips) {
    static final Gap NONE = new Gap(0, 0);

    /** For gaps in different populations. */
    Gap plus(Gap other) {
        return new Gap(Math.sqrt(error * error + other.error * other.error), flips + other.flips);
    }
}
