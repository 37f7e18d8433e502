package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.metrics.SpikeMatch;
import java.util.List;
import java.util.Optional;

/**
 * What each cause adds to the error, found by runs that differ in that cause alone.
 *
 * @param causes the largest first
 * @param operations those of the rules that round or overflow, the largest first
 * @param total between the reference and the integer core
 * @param ofArithmetic as {@code total}, but from the reference in the core's form, where that is another
 * @param timeStep between the reference and itself in shorter steps; both engines share it, so it is no part of the total
 * @param withoutOverflow the free-running spikes of a core that does not overflow; present if they show overflow to be
 *     the main cause and lock-step does not
 */
public record Attribution(
        List<Share> causes,
        List<OperationShare> operations,
        Gap total,
        Gap ofArithmetic,
        Optional<Gap> timeStep,
        Optional<SpikeMatch> withoutOverflow) {
    public record Share(Cause cause, Gap gap) {}

    /**
     * What one operation of a rule adds.
     *
     * @param text such as "`>>` in x"
     * @param gap between the rules with every loss and the rules with this operation exact
     * @param left between the reference and the rules with it exact, and {@code whole} with every loss
     */
    public record OperationShare(
            String text, List<String> lines, List<String> populations, Cause cause, Gap gap, Gap left, Gap whole) {}

    public Gap of(Cause cause) {
        return causes.stream()
                .filter(share -> share.cause() == cause)
                .findFirst()
                .orElseThrow()
                .gap();
    }

    /** Empty when there is no error. */
    public Optional<Share> main() {
        // A form that changes only the threshold leaves the voltages equal in lock-step, and shows in the flips alone.
        Optional<Share> form = causes.stream()
                .filter(share -> share.cause() == Cause.NEURON_FORM
                        && (2 * share.gap().flips() > total.flips()
                                || (share.equals(causes.get(0)) && share.gap().error() > 0)))
                .findFirst();
        return form.isPresent()
                ? form
                : withoutOverflow.isPresent() || hiddenOverflow().isPresent()
                        ? Optional.of(new Share(Cause.OVERFLOW, of(Cause.OVERFLOW)))
                        : causes.stream()
                                .findFirst()
                                .filter(share -> share.gap().error() > 0);
    }

    /** The operation of a rule that the main cause lies in, if it lies in a rule. */
    public Optional<OperationShare> mainOperation() {
        return hiddenOverflow()
                .or(() -> main().flatMap(main -> operations.stream()
                        .filter(each -> each.cause() == main.cause()
                                && each.gap().error() > 0
                                && each.whole().error() > main.gap().error() / 2)
                        .findFirst()));
    }

    /** A forced reset wipes out a voltage that wrapped as it fired, so such an overflow shows only in the spikes that it flips. */
    private Optional<OperationShare> hiddenOverflow() {
        return operations.stream()
                .filter(each -> each.cause() == Cause.OVERFLOW
                        && 2 * (each.whole().flips() - each.left().flips()) > total.flips())
                .findFirst();
    }
}
