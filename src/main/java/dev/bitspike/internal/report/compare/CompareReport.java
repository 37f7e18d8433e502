package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.compare.NeuronTrace;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.bounds.RangeMonitor;
import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.report.run.StatisticsReport;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import dev.bitspike.internal.support.Shell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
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
        Optional<NeuronTrace> divergence,
        Judgement judgement) {
    /** Makes the further runs that the comparison's options ask for, over {@code covered} if that is given. */
    public static CompareReport of(
            Comparison comparison, Judgement judgement, Optional<RunPrefix> covered, DoubleConsumer progress) {
        return new CompareReport(
                comparison,
                Explanation.of(comparison, covered, progress),
                NeuronTrace.ofDivergence(comparison),
                judgement);
    }

    public boolean passed() {
        return judgement.passed();
    }

    private Page.Tone tone() {
        boolean doubtful =
                (judgement.verdict().isPass() && !judgement.evidence().limits().isEmpty())
                        || comparison.spikes().isSilent()
                        || comparison.fixed().overflows() > 0
                        || !judgement.mismatches().isEmpty();
        return passed() && doubtful ? Page.Tone.WARNING : CompareVerdict.tone(judgement.status());
    }

    /** The verdict in one sentence. */
    public String headline() {
        return new CompareVerdict(judgement).headline();
    }

    private String agreement() {
        SpikeMatch match = comparison.spikes();
        if (judgement.byVoltage()) {
            return "Nothing fires here, and the read-out decides by its voltage.";
        }
        if (match.isSilent()) {
            return "Silent: "
                    + (judgement.fixedFired() || judgement.floatFired() ? "no recorded population" : "neither engine")
                    + " fired, which is not agreement.";
        }
        if (match.f1(match.exact()) == 1) {
            return "The integer core fires exactly float's " + Decimals.counted(match.reference(), "spike") + ".";
        }
        return Percent.of(match.f1()) + " of spikes agree with float"
                + (comparison.options().window() == 0
                        ? " exactly."
                        : " within " + window() + ", " + Percent.of(match.f1(match.exact())) + " exactly.");
    }

    /** What follows the headline, the most important first. */
    public List<String> findings() {
        List<String> lines = new ArrayList<>(new CompareVerdict(judgement).reasons());
        lines.add(agreement());
        SpikeMatch match = comparison.spikes();
        if (match.isSilent()) {
            lines.addAll(
                    StatisticsReport.whySilent(comparison.model().reference().network(), comparison.reference()));
        } else if (match.f1(match.exact()) < 1) {
            lines.add("The integer core fired " + Decimals.counted(match.fixed(), "spike") + ", " + besideFloat(match)
                    + (comparison.fixed().overflows() == 0
                            ? ", with no overflow."
                            : ", with " + Decimals.counted(comparison.fixed().overflows(), "overflow") + "."));
        }
        if (comparison.fixed().overflows() > 0 && !(match.f1(match.exact()) < 1)) {
            lines.add("The integer core had "
                    + Decimals.counted(comparison.fixed().overflows(), "overflow") + ".");
        }
        comparison.decisions().ifPresent(decisions -> lines.add(decided(decisions)));
        FormAdvice form = new FormAdvice(comparison);
        form.surplus()
                .ifPresent(surplus ->
                        lines.addAll(Format.wrap(surplus + (explanation.isEmpty() ? " " + form.cure() : ""))
                                .lines()
                                .toList()));
        explanation.ifPresent(found -> lines.addAll(new CompareAdvice(comparison, found).lines()));

        if (judgement.verdict().isPass()) {
            lines.add(String.join(" ", new CompareVerdict(judgement).text().lines()));
        } else if (judgement.evidence().leftOut().contains(Judgement.UNCHECKED)) {
            lines.add("Left out: " + Judgement.UNCHECKED + ".");
        }
        return lines;
    }

    private static String besideFloat(SpikeMatch match) {
        long more = match.fixed() - match.reference();
        return more == 0
                ? "as many as float"
                : Decimals.grouped(Math.abs(more)) + (more > 0 ? " more" : " fewer") + " than float"
                        + (Math.abs(match.rateError()) >= 0.01 && match.reference() > 0
                                ? " (" + Percent.signed(match.rateError()) + ")"
                                : "");
    }

    private static String decided(Decisions decisions) {
        if (decisions.silent() == decisions.samples()) {
            return "No decisions: " + Format.name(decisions.population())
                    + " is silent in every sample, on both engines.";
        }
        return "Same decision in " + Decimals.grouped(decisions.agreed()) + " of "
                + Decimals.counted(decisions.samples() - decisions.silent(), "sample") + " ("
                + Percent.of(decisions.agreement()) + ")"
                + (decisions.silent() > 0 ? "; " + Decimals.grouped(decisions.silent()) + " more silent" : "")
                + decisions
                        .accuracy()
                        .map(accuracy -> ". Accuracy " + Percent.of(accuracy.fixed()) + ", float "
                                + Percent.of(accuracy.reference()))
                        .orElse("")
                + ".";
    }

    /** The numbers that stand under the verdict. */
    public List<Section.Figure> figures() {
        SpikeMatch match = comparison.spikes();
        List<Section.Figure> figures = new ArrayList<>();
        comparison
                .decisions()
                .ifPresent(decisions ->
                        figures.add(new Section.Figure(Percent.of(decisions.agreement()), "decisions agree")));
        figures.add(new Section.Figure(Format.ratio(match.f1()), "spike F1 within " + window()));
        figures.add(new Section.Figure(Percent.signed(match.rateError()), "rate error"));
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
                + Names.printable(comparison.populationName(first.population()))
                + (first.extra()
                        ? " fired only on the integer core."
                        : new FormAdvice(comparison).surplus().isPresent()
                                ? " fired more in float."
                                : " fired only in float.");
    }

    /** Which part of the run an explanation rests on. */
    String covered(Explanation found) {
        Run run = comparison.model().integer();
        return found.coverage().describe(run)
                + (found.coverage().equals(RunPrefix.whole(run)) ? "" : " (--explain all for more)");
    }

    /** What an error of 100% is. */
    String scaleOfError(Explanation found) {
        long rules = comparison.groups().size()
                - found.ranges().stream()
                        .map(RangeMonitor.SumRange::population)
                        .distinct()
                        .count();
        return rules == 0
                ? "the threshold"
                : rules == comparison.groups().size()
                        ? "each state's largest value"
                        : "the threshold, or of a rule's largest state";
    }

    public static String options(List<String> sets) {
        return sets.stream()
                .map(set -> "--set " + Shell.word(Names.printable(set)))
                .collect(Collectors.joining(" "));
    }

    public String heading() {
        return RunReport.heading(comparison.model().integer(), comparison.fixed());
    }

    public String text() {
        CompareTables tables = new CompareTables(comparison);
        List<String> parts =
                new ArrayList<>(List.of(lines(Stream.concat(Stream.of(headline()), findings().stream())), heading()));
        parts.add(mode() + ", with a window of " + window() + ":\n" + tables.spikes());
        parts.add(tables.errors().toString());
        comparison
                .divergence()
                .ifPresent(first -> parts.add(where(first) + "\n"
                        + divergence
                                .map(trace -> tables.divergence(trace).toString())
                                .orElse("")));
        explanation.ifPresent(found -> {
            parts.add("In lock-step over " + covered(found) + ", as a share of " + scaleOfError(found) + ":\n"
                    + CompareTables.causes(found.attribution())
                    + (found.attribution().operations().isEmpty()
                            ? ""
                            : "\n" + CompareTables.operations(found.attribution()))
                    + lines(new CompareAdvice(comparison, found).remarks().stream()));
            parts.add(CompareTables.lockStep(found).toString());
            parts.add(found.ranges().isEmpty() ? "" : tables.spareBits(found).toString());
        });
        parts.add(lines(RunReport.overflows(comparison.model().integer(), comparison.fixed()).stream()));
        return parts.stream().filter(part -> !part.isEmpty()).collect(Collectors.joining("\n"));
    }

    public static String lines(Stream<String> lines) {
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
                .verdict(tone(), headline(), findings(), figures())
                .add(sections());
    }
}
