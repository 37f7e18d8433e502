package dev.bitspike.internal.compare;

import java.util.List;

/**
 * The verdict on a comparison, and its grounds.
 *
 * @param checks one for each gate that was given
 * @param enforced whether a rate mismatch fails the run; if not, it is a warning
 * @param fixedFired whether any neuron fired on the integer core, free-running
 * @param floatFired likewise in float
 * @param byVoltage whether a gate judged decisions that read-outs took with no spike anywhere
 */
public record Judgement(
        List<PassCriteria.Check> checks,
        List<RateMismatch> mismatches,
        boolean enforced,
        boolean fixedFired,
        boolean floatFired,
        boolean byVoltage) {
    public enum Status {
        PASS,
        FAIL,
        NOT_JUDGED
    }

    /** With no gate, the comparison is a measurement, and cannot fail. */
    public static Judgement of(Comparison comparison, PassCriteria gates) {
        return of(comparison, gates, !gates.isEmpty());
    }

    /** A rate mismatch fails a sign-off even with no gate. */
    public static Judgement ofSignoff(Comparison comparison, PassCriteria gates) {
        return of(comparison, gates, true);
    }

    private static Judgement of(Comparison comparison, PassCriteria gates, boolean enforced) {
        // Lock-step counts are not rates: a core that is one step late is reset before it ever fires.
        Comparison free = comparison.freeRunning();
        return new Judgement(
                gates.check(comparison, free),
                RateMismatch.of(free),
                enforced,
                free.fixed().spikes() > 0,
                free.reference().spikes() > 0,
                free.fixed().spikes() + free.reference().spikes() == 0
                        && (gates.minAgreement().isPresent()
                                || gates.minAccuracy().isPresent())
                        && free.decisions()
                                .filter(decisions -> decisions.silent() < decisions.samples())
                                .isPresent());
    }

    public Status status() {
        if (!failedChecks().isEmpty() || failsOnRates()) {
            return Status.FAIL;
        }
        return !checks.isEmpty() && ((fixedFired && floatFired) || byVoltage) ? Status.PASS : Status.NOT_JUDGED;
    }

    /** Whether the exit status is 0, which it also is for a run that was not judged. */
    public boolean passed() {
        return status() != Status.FAIL;
    }

    public boolean failsOnRates() {
        return enforced && !mismatches.isEmpty();
    }

    public List<PassCriteria.Check> failedChecks() {
        return checks.stream().filter(check -> !check.passed()).toList();
    }
}
