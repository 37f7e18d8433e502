package dev.bitspike.internal.report;

import dev.bitspike.internal.compare.Attribution;
import dev.bitspike.internal.compare.Cause;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Coverage;
import dev.bitspike.internal.compare.Decisions;
import dev.bitspike.internal.compare.Explanation;
import dev.bitspike.internal.compare.Gates;
import dev.bitspike.internal.compare.Remedy;
import dev.bitspike.internal.compare.SpikeMatch;
import dev.bitspike.internal.compare.Trace;
import dev.bitspike.internal.formats.Json;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.sim.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A comparison with its explanation and its gates, as text, JSON and sections of a page.
 *
 * @param divergence the neuron that first differed, over the steps that led to it
 */
public record CompareReport(
        Comparison comparison,
        Optional<Explanation> explanation,
        Optional<Trace> divergence,
        List<Gates.Check> checks) {
    private static final int COLUMNS = 100;
    private static final int SUMMARY_LINES = 5;

    /** Makes the further runs that the comparison's options ask for. */
    public static CompareReport of(Comparison comparison, Gates gates) {
        return new CompareReport(
                comparison, Explanation.of(comparison), Trace.ofDivergence(comparison), gates.judge(comparison));
    }

    public boolean passed() {
        return Gates.passed(checks);
    }

    public Page.Tone tone() {
        if (!passed()) {
            return Page.Tone.BAD;
        }
        if (comparison.spikes().isSilent() || comparison.fixed().overflows() > 0) {
            return Page.Tone.WARNING;
        }
        return !checks.isEmpty() || comparison.divergence().isEmpty() ? Page.Tone.GOOD : Page.Tone.NEUTRAL;
    }

    /** The verdict in one sentence. */
    public String headline() {
        long failed = checks.stream().filter(check -> !check.passed()).count();
        String gates = checks.isEmpty()
                ? ""
                : failed > 0
                        ? "Failed " + failed + " of " + Decimals.counted(checks.size(), "gate") + ". "
                        : "Passed " + Decimals.counted(checks.size(), "gate") + ". ";
        SpikeMatch match = comparison.spikes();
        if (match.isSilent()) {
            return gates + "Silent: neither engine fired, which is not agreement.";
        }
        if (match.f1(match.exact()) == 1) {
            return gates + "The integer core fires exactly float's " + Decimals.counted(match.reference(), "spike")
                    + ".";
        }
        return gates + Shown.percent(match.f1()) + " of spikes agree with float"
                + (comparison.options().window() == 0
                        ? " exactly."
                        : " within " + window() + ", " + Shown.percent(match.f1(match.exact())) + " exactly.");
    }

    /** The headline and the main findings, in at most five lines of 100 columns. Failed gates are in {@link #gateLines}. */
    public List<String> summary() {
        return Stream.concat(Stream.of(headline()), findings().stream())
                .limit(SUMMARY_LINES)
                .map(line -> Shown.clipped(line, COLUMNS))
                .toList();
    }

    /** What follows the headline, the most important first. */
    public List<String> findings() {
        List<String> lines = new ArrayList<>();
        SpikeMatch match = comparison.spikes();
        if (match.isSilent()) {
            lines.addAll(
                    StatisticsReport.whySilent(comparison.model().reference().network(), comparison.reference()));
        } else if (match.f1(match.exact()) < 1) {
            lines.add("The integer core fired " + Decimals.counted(match.fixed(), "spike") + ", float "
                    + Decimals.grouped(match.reference()) + " (" + Shown.signedPercent(match.rateError()) + ")"
                    + (comparison.fixed().overflows() == 0
                            ? ", with no overflow."
                            : ", with " + Decimals.counted(comparison.fixed().overflows(), "overflow") + "."));
        }
        if (comparison.fixed().overflows() > 0 && !(match.f1(match.exact()) < 1)) {
            lines.add("The integer core had "
                    + Decimals.counted(comparison.fixed().overflows(), "overflow") + ".");
        }
        comparison.decisions().ifPresent(decisions -> lines.add(decided(decisions)));
        explanation.ifPresent(found -> found.attribution().main().ifPresent(main -> {
            lines.add("Main cause of error" + (missesOverflow(found) ? ", overflow aside: " : ": ")
                    + main.cause().words() + " (" + Shown.percent(main.gap().error()) + " of the threshold"
                    + (main.cause() == Cause.TIME_STEP
                            ? betweenEngines(found.attribution())
                            : ", RMS, in lock-step)."));
            lines.add(found.attribution()
                    .best()
                    .map(best -> "Best change: " + best.words() + ". Ran it: error "
                            + Shown.percent(found.attribution().error()) + " -> " + Shown.percent(best.error())
                            + (best.spikes().isSilent()
                                    ? ""
                                    : ", F1 "
                                            + Shown.ratio(found.free().spikes().f1()) + " -> "
                                            + Shown.ratio(best.spikes().f1()))
                            + ".")
                    .orElse(
                            found.attribution().tried().isEmpty()
                                    ? "No setting is left that would lessen it."
                                    : "No change that was tried takes a tenth off the error."));
        }));
        return lines;
    }

    /** The time step is the same on both, so it cannot explain why they differ. */
    private static String betweenEngines(Attribution attribution) {
        Attribution.Share next = attribution.causes().get(1);
        return next.gap().error() > 0
                ? "), then " + next.cause().words() + " ("
                        + Shown.percent(next.gap().error()) + ")."
                : ").";
    }

    /** Whether the run overflowed, and the controlled runs did not: they cover less, or float's spikes kept them from it. */
    boolean missesOverflow(Explanation found) {
        return comparison.fixed().overflows() > 0 && found.lockStep().fixed().overflows() == 0;
    }

    private static String decided(Decisions decisions) {
        if (decisions.silent() == decisions.samples()) {
            return "No decisions: " + Shown.name(decisions.population())
                    + " is silent in every sample, on both engines.";
        }
        return "Same decision in " + Decimals.grouped(decisions.agreed()) + " of "
                + Decimals.counted(decisions.samples() - decisions.silent(), "sample") + " ("
                + Shown.percent(decisions.agreement()) + ")"
                + (decisions.silent() > 0 ? "; " + Decimals.grouped(decisions.silent()) + " more silent" : "")
                + decisions
                        .accuracy()
                        .map(accuracy -> ". Accuracy " + Shown.percent(accuracy.fixed()) + ", float "
                                + Shown.percent(accuracy.reference()))
                        .orElse("")
                + ".";
    }

    /** A line for each gate, with its reason. */
    public List<String> gateLines() {
        return gateLines(checks);
    }

    static List<String> gateLines(List<Gates.Check> checks) {
        return checks.stream()
                .map(check -> (check.passed() ? "Passed --" : "FAILED --") + check.gate() + ": " + check.reason() + ".")
                .toList();
    }

    /** The numbers that stand under the verdict. */
    public List<Section.Figure> figures() {
        SpikeMatch match = comparison.spikes();
        List<Section.Figure> figures = new ArrayList<>();
        comparison
                .decisions()
                .ifPresent(decisions ->
                        figures.add(new Section.Figure(Shown.percent(decisions.agreement()), "decisions agree")));
        figures.add(new Section.Figure(Shown.ratio(match.f1()), "spike F1 within " + window()));
        figures.add(new Section.Figure(Shown.signedPercent(match.rateError()), "rate error"));
        figures.add(new Section.Figure(
                comparison
                        .divergence()
                        .map(first -> "step " + Decimals.grouped(first.step()))
                        .orElse("none"),
                "first divergence"));
        figures.add(new Section.Figure(Decimals.grouped(comparison.fixed().overflows()), "overflows"));
        return figures;
    }

    String window() {
        return Decimals.counted(comparison.options().window(), "step");
    }

    String mode() {
        return comparison.options().lockStep() ? "In lock-step" : "Free-running";
    }

    String where(Comparison.Divergence first) {
        return "First divergence: "
                + (comparison.model().integer().hasSamples() ? "sample " + first.sample() + ", " : "") + "step "
                + first.step() + ", where neuron " + first.neuron() + " of "
                + Names.printable(comparison.populationName(first.population())) + " fired only "
                + (first.extra() ? "on the integer core." : "in float.");
    }

    /** Which part of the run an explanation rests on. */
    String covered(Explanation found) {
        Run run = comparison.model().integer();
        return found.coverage().describe(run)
                + (found.coverage().equals(Coverage.whole(run)) ? "" : " (--explain all for more)");
    }

    static String options(Remedy remedy) {
        return remedy.sets().stream().map(set -> "--set " + set).collect(Collectors.joining(" "))
                + (remedy.sets().stream().anyMatch(set -> set.startsWith("dt="))
                        ? "  # and double all that is given in steps"
                        : "");
    }

    public String heading() {
        return RunReport.heading(comparison.model().integer(), comparison.fixed());
    }

    public String text() {
        CompareTables tables = new CompareTables(comparison);
        List<String> parts = new ArrayList<>(List.of(
                heading(),
                lines(Stream.concat(Stream.of(headline()), findings().stream()))
                        + explanation
                                .flatMap(found -> found.attribution().best())
                                .map(best -> "  " + options(best) + "\n")
                                .orElse("")));
        parts.add(mode() + ", with a window of " + window() + ":\n" + tables.spikes());
        parts.add(tables.errors().toString());
        comparison
                .divergence()
                .ifPresent(first -> parts.add(where(first) + "\n"
                        + divergence
                                .map(trace -> tables.divergence(trace).toString())
                                .orElse("")));
        explanation.ifPresent(found -> {
            parts.add("In lock-step over " + covered(found) + ", as a share of the threshold:\n"
                    + CompareTables.causes(found.attribution()));
            parts.add(CompareTables.lockStep(found).toString());
            parts.add(tables.spareBits(found).toString());
        });
        parts.add(lines(RunReport.overflows(comparison.model().integer(), comparison.fixed()).stream()));
        parts.add(lines(gateLines().stream()));
        return parts.stream().filter(part -> !part.isEmpty()).collect(Collectors.joining("\n"));
    }

    static String lines(Stream<String> lines) {
        return lines.map(line -> line + "\n").collect(Collectors.joining());
    }

    /** The members that follow {@link RunReport#heading(Json, Run, Totals)}. */
    public void json(Json json) {
        CompareJson.write(json, this);
    }

    /** Replays one stretch of the run for the traces and rasters. */
    public List<Section> sections() {
        return new CompareSections(this).all();
    }

    /** The verdict and the comparison's sections; more may be added. */
    public Page page(String title) {
        return new Page(title, heading())
                .verdict(
                        tone(),
                        headline(),
                        Stream.concat(gateLines().stream(), findings().stream()).toList(),
                        figures())
                .add(sections());
    }
}
