package dev.bitspike.internal.compare;

import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Limits that a comparison must keep. Spike gates hold for each reported population that fired; silence passes none of them. */
public record PassCriteria(
        OptionalDouble maxRateError,
        OptionalDouble minF1,
        OptionalDouble minAgreement,
        OptionalDouble minAccuracy,
        boolean noOverflow) {
    public static final PassCriteria NONE = new PassCriteria(
            OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty(), false);

    /**
     * One gate's answer.
     *
     * @param gate the name of its option, without the dashes
     * @param reason what was measured, beside the limit
     */
    public record Check(String gate, double limit, double value, boolean passed, String reason) {}

    public boolean isEmpty() {
        return equals(NONE);
    }

    /** Refuses gates that the run can give no value for, before any time is spent. */
    public void requireMeasurable(Run run, CompareOptions options) {
        if (minAgreement.isPresent() && !run.hasSamples() && options.labels().isEmpty()) {
            throw new BadInput(
                    "--min-agreement needs a sample set. Give an --input of samples x steps x size as .npy, or use --min-f1.");
        }
        if (minAccuracy.isPresent() && options.labels().isEmpty()) {
            throw new BadInput("--min-accuracy needs the right answers. Add --labels FILE.");
        }
    }

    /** {@code free} is the same comparison, free-running. */
    List<Check> check(Comparison comparison, Comparison free) {
        requireMeasurable(comparison.model().reference(), comparison.options());
        List<Check> checks = new ArrayList<>();
        maxRateError.ifPresent(limit -> checks.add(comparison
                .worstBy(match -> Math.abs(match.rateError()))
                .map(group -> {
                    double error = Math.abs(group.spikes().rateError());
                    return new Check(
                            "max-rate-error",
                            limit,
                            error,
                            error <= limit,
                            Names.printable(group.name()) + " fired "
                                    + Decimals.grouped(group.spikes().fixed()) + " spikes for float's "
                                    + Decimals.grouped(group.spikes().reference())
                                    + (Double.isFinite(error) ? ", " + Percent.digits(error, 4) + "%" + " off" : "")
                                    + "; the limit is "
                                    + Percent.digits(limit, 4) + "%");
                })
                .orElseGet(() -> silent("max-rate-error", limit))));
        minF1.ifPresent(limit -> checks.add(comparison
                .worstBy(match -> -match.f1())
                .map(group -> atLeast(
                        "min-f1",
                        limit,
                        group.spikes().f1(),
                        Names.printable(group.name()) + "'s F1 within "
                                + Decimals.counted(comparison.options().window(), "step")))
                .orElseGet(() -> silent("min-f1", limit))));
        comparison.decisions().ifPresent(decisions -> {
            minAgreement.ifPresent(limit -> checks.add(
                    decisions.silent() == decisions.samples()
                            ? silent("min-agreement", limit)
                            : atLeast("min-agreement", limit, decisions.agreement(), "the share of equal decisions")));
            minAccuracy.ifPresent(limit -> checks.add(atLeast(
                    "min-accuracy", limit, decisions.accuracy().orElseThrow().fixed(), "the integer core's accuracy")));
        });
        deadOutput(free)
                .ifPresent(reason -> checks.replaceAll(check ->
                        check.passed() ? new Check(check.gate(), check.limit(), Double.NaN, false, reason) : check));
        if (noOverflow) {
            // Float's resets can keep a lock-step run from an overflow that the core has on its own.
            Totals totals = (comparison.fixed().overflows() > 0 ? comparison : free).fixed();
            long count = totals.overflows();
            checks.add(new Check(
                    "no-overflow",
                    0,
                    (double) count,
                    count == 0,
                    totals.populations().stream()
                            .max(Comparator.comparingLong(
                                    each -> each.overflows().total()))
                            .filter(each -> count > 0)
                            .map(each -> Decimals.counted(count, "overflow") + ", the most in "
                                    + Names.printable(each.name()))
                            .orElse("nothing overflowed")));
        }
        return checks;
    }

    /** Busy hidden layers agree on nothing that matters if the output never answers. */
    private static Optional<String> deadOutput(Comparison free) {
        Run run = free.model().reference();
        int output = ArgmaxReadout.outputOf(run.lowered().network(), free.options());
        boolean dead = ArgmaxReadout.canFire(run, output)
                ? free.fixed().populations().get(output).spikes()
                                + free.reference().populations().get(output).spikes()
                        == 0
                : free.decisions()
                        .filter(decisions -> decisions.silent() == decisions.samples())
                        .isPresent();
        return Optional.of(
                        "the output " + Names.printable(free.populationName(output))
                                + " is silent on both engines, which is not agreement. If another population is the output, name it with --set output=NAME")
                .filter(reason -> dead);
    }

    private static Check atLeast(String gate, double limit, double value, String what) {
        // Rounded down, so that a miss never reads as the limit itself.
        return new Check(
                gate,
                limit,
                value,
                value >= limit,
                what + " is " + Decimals.significant(Math.floor(value * 1e4 + 1e-9) / 1e4, 4)
                        + "; the least allowed is " + Decimals.show(limit));
    }

    private static Check silent(String gate, double limit) {
        return new Check(gate, limit, Double.NaN, false, "both engines are silent, which is not agreement");
    }
}
