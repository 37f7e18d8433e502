package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.metrics.SpikeMatch;
import java.util.List;
import java.util.Optional;

/**
 * What each cause adds to the error, found by runs that differ in that cause alone.
 *
 * @param causes the largest first
 * @param total between the reference and the integer core
 * @param timeStep between the reference and itself in shorter steps; both engines share it, so it is no part of the total
 * @param withoutOverflow the free-running spikes of a core that does not overflow; present if they show overflow to be the main cause and lock-step does not
 */
public record Attribution(List<Share> causes, Gap total, Optional<Gap> timeStep, Optional<SpikeMatch> withoutOverflow) {
    public record Share(Cause cause, Gap gap) {}

    public Gap of(Cause cause) {
        return causes.stream()
                .filter(share -> share.cause() == cause)
                .findFirst()
                .orElseThrow()
                .gap();
    }

    /** Empty when there is no error. */
    public Optional<Share> main() {
        return withoutOverflow.isPresent()
                ? Optional.of(new Share(Cause.OVERFLOW, of(Cause.OVERFLOW)))
                : causes.stream().findFirst().filter(share -> share.gap().error() > 0);
    }
}
