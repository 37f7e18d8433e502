package dev.bitspike.internal.compare;

import java.util.List;
import java.util.Optional;

/**
 * What each cause adds to the error, found by runs that differ in that cause alone.
 *
 * @param causes those that were measured, the largest first
 * @param total between the reference and the integer core
 * @param tried the changes that were run, the most helpful first
 */
public record Attribution(List<Share> causes, Gap total, List<Remedy> tried) {
    public record Share(Cause cause, Gap gap) {}

    /** {@link #total} and the time step's error together, as independent errors add. */
    public double error() {
        return combined(
                total,
                causes.stream()
                        .filter(share -> share.cause() == Cause.TIME_STEP)
                        .map(Share::gap)
                        .findFirst());
    }

    static double combined(Gap total, Optional<Gap> timeStep) {
        return StrictMath.hypot(total.error(), timeStep.map(Gap::error).orElse(0.0));
    }

    /** Empty when there is no error. */
    public Optional<Share> main() {
        return causes.stream().findFirst().filter(share -> share.gap().error() > 0);
    }

    /** The change that helps most, if one takes a tenth or more off the error. */
    public Optional<Remedy> best() {
        return tried.stream().findFirst().filter(remedy -> remedy.error() < 0.9 * error());
    }
}
