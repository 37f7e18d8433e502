package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.attribution.Attribution;
import dev.bitspike.internal.compare.attribution.Cause;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.attribution.Remedies;
import dev.bitspike.internal.compare.attribution.Remedy;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An explanation's causes and changes, in sentences. */
record CompareAdvice(Comparison comparison, Explanation found) {
    /** The main cause, then each change that is worth making, with the options that give its figures again. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        Remedies remedies = found.remedies();
        found.attribution().main().ifPresent(main -> {
            if (main.cause() == Cause.NEURON_FORM) {
                lines.addAll(Format.wrap(new FormAdvice(comparison).mainCause(found))
                        .lines()
                        .toList());
                return;
            }
            List<String> advice = remedies.best()
                    .map(best -> ran(
                            otherCause()
                                    .map(cause -> "That from " + cause.words() + " is easier to lessen, so ")
                                    .orElse("To lessen it, "),
                            best))
                    .orElse(List.of(
                            found.attribution().mainOperation().isPresent()
                                    ? "Only a change to the rule can lessen it."
                                    : remedies.tried().isEmpty()
                                            ? "No setting is left that would lessen it."
                                            : "No change that was tried helps clearly."));
            lines.addAll(Format.wrap(mainCause(main)
                            + found.attribution()
                                    .mainOperation()
                                    .map(CompareAdvice::source)
                                    .orElse("") + " " + advice.get(0))
                    .lines()
                    .toList());
            lines.addAll(advice.subList(1, advice.size()));
        });
        if (remedies.againstOverflow().isEmpty() && found.free().fixed().overflowsOfWords() > 0) {
            lines.add("No change that was tried ends the overflow.");
        }
        remedies.againstOverflow()
                .filter(remedy -> isFormMain() || !remedies.best().equals(Optional.of(remedy)))
                .ifPresent(remedy -> lines.addAll(ran("To end the overflow, ", remedy)));
        return lines;
    }

    private boolean isFormMain() {
        return found.attribution()
                .main()
                .filter(main -> main.cause() == Cause.NEURON_FORM)
                .isPresent();
    }

    private String mainCause(Attribution.Share main) {
        Optional<SpikeMatch> control = found.attribution().withoutOverflow();
        if (control.isPresent()) {
            return "Main cause of error: overflow, which lock-step hides ("
                    + (control.get().isSilent()
                            ? "the core is as silent as float"
                            : "F1 is " + Format.ratio(control.get().f1()))
                    + " in 32 bits that saturate).";
        }
        return "Main cause of error" + (missesOverflow() ? ", overflow aside: " : ": ")
                + main.cause().words()
                + ".";
    }

    private static String source(Attribution.OperationShare main) {
        boolean mostError = main.left().error() < main.whole().error() / 2;
        return (mostError
                        ? " Most of the error comes from "
                        : main.left().flips() < main.whole().flips() / 2
                                ? " Most of the flipped spikes come from "
                                : " The largest part comes from ")
                + main.text() + ".";
    }

    /** What stands under the table of causes. */
    List<String> remarks() {
        List<String> lines = new ArrayList<>();
        Attribution attribution = found.attribution();
        if (new FormAdvice(comparison).applies()) {
            lines.add("The other causes, and the figures below, are measured against float in the core's form.");
        }
        if (!found.free().spikes().isSilent()) {
            lines.add("Free-running over the same steps, F1 is "
                    + Format.ratio(found.free().spikes().f1()) + ".");
        }
        otherCause().ifPresent(cause -> {
            Cause main = attribution.main().orElseThrow().cause();
            boolean tried = found.remedies().tried().stream().anyMatch(remedy -> remedy.cause() == main);
            lines.add("The best change is against " + cause.words() + ", because "
                    + (tried
                            ? "none against " + main.words() + " did as well."
                            : "no setting is left against " + main.words() + "."));
        });
        attribution
                .timeStep()
                .ifPresent(gap -> lines.add(
                        "Both engines share the time step, so it is no cause of the gap. An eighth of dt moves float by "
                                + Percent.of(gap.error()) + "."));
        return lines;
    }

    /** The cause that the best change is against, if that is not the main one. */
    private Optional<Cause> otherCause() {
        return found.remedies()
                .best()
                .map(Remedy::cause)
                .filter(cause -> !isFormMain()
                        && cause != found.attribution().main().orElseThrow().cause());
    }

    private List<String> ran(String lead, Remedy remedy) {
        double before = found.attribution().ofArithmetic().error();
        long less = before > 0 ? Math.round(100 * (1 - remedy.error() / before)) : 0;
        String now = Percent.of(found.free().spikes().f1());
        String then = Percent.of(remedy.spikes().f1());
        return List.of(
                lead + remedy.change().words() + ":",
                "  " + options(remedy),
                "  Tried"
                        + (isWhole()
                                ? ""
                                : " on "
                                        + found.coverage()
                                                .describe(comparison.model().integer())) + ": "
                        + (less == 0 ? "the same" : Math.abs(less) + (less > 0 ? "% less" : "% more")) + " error in v"
                        + (remedy.spikes().isSilent() || then.equals(now)
                                ? ""
                                : ", and " + then + " of spikes agree"
                                        + (found.free().spikes().isSilent() ? "" : ", not " + now))
                        + ".");
    }

    /** Unless told, a rerun could cover another part, since the part depends on the first overflow. */
    String options(Remedy remedy) {
        boolean sameAnyway = isWhole()
                && (comparison.options().effort() == CompareOptions.Effort.ALL
                        || RunPrefix.budgeted(comparison.model().integer()).equals(found.coverage()));
        return CompareReport.options(remedy.change().sets())
                + (sameAnyway ? "" : " --explain-steps " + found.coverage().totalSteps());
    }

    private boolean isWhole() {
        return found.coverage().equals(RunPrefix.whole(comparison.model().integer()));
    }

    /** Whether the run overflowed, and the controlled runs did not: they cover less, or float's spikes kept them from it. */
    boolean missesOverflow() {
        return comparison.fixed().overflows() > 0 && found.lockStep().fixed().overflows() == 0;
    }
}
