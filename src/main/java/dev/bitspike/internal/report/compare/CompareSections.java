package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.attribution.Attribution;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.RoundedParameter;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A comparison's parts of a page. */
final class CompareSections {
    /** Past this, per-population detail is left to the JSON, so that the page stays small. */
    private static final int MOST_DETAILS = 32;

    private final CompareReport report;
    private final Comparison comparison;
    private final CompareTables tables;

    CompareSections(CompareReport report) {
        this.report = report;
        comparison = report.comparison();
        tables = new CompareTables(comparison);
    }

    List<Section> all() {
        List<Section> sections = new ArrayList<>(List.of(new TraceSection(report).section(), measures()));
        report.explanation().ifPresent(found -> {
            found.firing()
                    .ifPresent(firing ->
                            sections.add(new FiringSection(comparison, firing).section(report.covered(found))));
            sections.add(causes(found));
            if (!found.ranges().isEmpty()) {
                sections.add(ranges(found));
            }
        });
        sections.add(parameters());
        return sections;
    }

    private Section measures() {
        Section section = new Section("Measures")
                .table(tables.spikes())
                .note(report.mode() + ", over the whole run. Spikes of one neuron pair up if they are at most "
                        + report.window()
                        + " apart; jitter is the RMS of their offsets, in steps. The van Rossum distance has a time constant of "
                        + Decimals.show(comparison.options().tau()) + " steps.")
                .details("Precision and recall", false, part -> part.table(tables.matches()))
                .details("Error of u and v", false, part -> part.table(tables.errors()));
        comparison.groups().stream()
                .limit(MOST_DETAILS)
                .forEach(group -> section.details(
                        "Worst neurons of " + group.name(),
                        false,
                        part -> part.table(CompareTables.worstNeurons(group))
                                .note("By the RMS error of v"
                                        + (group.measures().errors().units().v().equals("counts")
                                                ? ", in counts."
                                                : "."))));
        comparison.divergence().ifPresent(first -> {
            section.paragraph(report.where(first));
            report.divergence()
                    .ifPresent(trace -> section.details(
                            "The steps before it", false, part -> part.table(tables.divergence(trace))));
        });
        comparison.decisions().ifPresent(decisions -> {
            section.paragraph("A sample's decision is the neuron of " + decisions.population()
                    + (decisions.byVoltage() ? " with the highest mean voltage. " : " that fires most. ")
                    + "The engines differ in "
                    + Decimals.counted(decisions.samples() - decisions.agreed() - decisions.silent(), "sample")
                    + ".");
            if (!decisions.differing().isEmpty()) {
                section.details(
                        "The first samples that differ", false, part -> part.table(CompareTables.decisions(decisions)));
            }
        });
        return section;
    }

    private Section causes(Explanation found) {
        Attribution attribution = found.attribution();
        CompareAdvice advice = new CompareAdvice(comparison, found);
        List<String> names = attribution.causes().stream()
                .map(share -> share.cause().words())
                .toList();
        Section section = new Section("Causes")
                .chart(
                        Chart.bars(
                                        "Error that each cause adds",
                                        names,
                                        "RMS error (% of " + report.scaleOfError(found) + ")")
                                .series(
                                        "error",
                                        attribution.causes().stream()
                                                .mapToDouble(share ->
                                                        100 * share.gap().error())
                                                .toArray()),
                        Chart.bars("Spikes that it flips", names, "updates that decide otherwise (count)")
                                .series(
                                        "flipped",
                                        attribution.causes().stream()
                                                .mapToDouble(share ->
                                                        (double) share.gap().flips())
                                                .toArray(),
                                        Chart.Style.LINE,
                                        Chart.Colour.ORANGE))
                .note("Over " + report.covered(found)
                        + ". Each bar is the gap between two runs that differ in that cause alone, with float's spikes driving both. Causes can cancel, so the bars need not add up."
                        + (advice.missesOverflow()
                                ? " The overflows of the whole run do not happen in these runs, so their effect is not measured."
                                : ""))
                .details("As a table", false, part -> part.table(CompareTables.causes(attribution)));
        if (!attribution.operations().isEmpty()) {
            section.table(CompareTables.operations(attribution));
        }
        advice.remarks().forEach(section::paragraph);
        if (!found.remedies().tried().isEmpty()) {
            section.details("Changes that were tried", false, part -> part.table(CompareTables.remedies(found)));
            found.remedies()
                    .best()
                    .ifPresent(best -> section.paragraph("The change that helps most is to "
                                    + best.change().words() + ":")
                            .code(advice.options(best)));
        }
        return section.details(
                "Arithmetic error beside its proven bound",
                false,
                part -> part.table(CompareTables.lockStep(found))
                        .note(
                                "In lock-step. The bound holds for any input no larger than this stimulus, for as long as nothing overflows."));
    }

    private Section ranges(Explanation found) {
        Section section = new Section("Ranges")
                .details(
                        "Bits used, beside the worst case and the word",
                        found.lockStep().groups().size() <= 4,
                        part -> part.table(tables.spareBits(found)))
                .details(
                        "Lowest and highest values",
                        false,
                        part -> part.table(tables.ranges(found))
                                .note(
                                        "Each sum before it wraps or saturates, in counts, over "
                                                + report.covered(found)
                                                + ". Overflows and the stored u and v cover the whole run. In the worst case, every input of one sign fires in every step."));
        List<String> overflows = RunReport.overflows(comparison.model().integer(), comparison.fixed());
        return overflows.isEmpty() ? section : section.list(overflows);
    }

    private Section parameters() {
        Quantized model = comparison.model();
        Network network = model.integer().network();
        Section section = new Section("Parameters");
        if (!model.warnings().isEmpty()) {
            section.list(model.warnings());
        }
        RunReport.chipGaps(network).ifPresent(section::paragraph);
        if (!model.isAsGiven()) {
            section.details(
                    "Asked and obtained",
                    false,
                    part -> part.table(decisions(model))
                            .note(
                                    "Each parameter at the neuron where it is furthest from what was asked. Calibrated on "
                                            + model.calibration() + "."));
        }
        if (!model.weights().isEmpty()) {
            TextTable weights = new TextTable("connection", "weights", "became zero", "groups", "RMS error");
            model.weights()
                    .forEach(coding -> weights.row(
                            coding.label(),
                            Decimals.grouped(coding.weights()),
                            Decimals.grouped(coding.lost()),
                            Integer.toString(coding.groups().size()),
                            Percent.of(coding.relativeError())));
            section.details("Weights", false, part -> part.table(weights));
        }
        TextTable settings = new TextTable("setting", "value");
        Arrays.stream(Setting.values())
                .forEach(setting ->
                        settings.row(setting.key(), network.arithmetic().get(setting)));
        return section.details("Registers", false, part -> part.table(registers(network)))
                .details("Arithmetic: " + network.arithmetic().describe(), false, part -> part.table(settings));
    }

    private static TextTable decisions(Quantized model) {
        TextTable table = new TextTable("population", "parameter", "neuron", "asked", "code", "obtained");
        for (RoundedParameter decision : model.decisions()) {
            int i = decision.worstNeuron();
            table.row(
                    decision.population(),
                    decision.parameter(),
                    Integer.toString(i),
                    Dimension.show(decision.asked().get(i), decision.unit()),
                    Decimals.show(decision.code().get(i)),
                    Dimension.show(decision.obtained().get(i), decision.unit()));
        }
        return table;
    }

    private TextTable registers(Network network) {
        List<String> shown = network.populations().stream()
                .flatMap(population -> population.integer().statedRegisters().keySet().stream())
                .distinct()
                .sorted(Comparator.comparingInt(Names.keys(Register.class)::indexOf))
                .toList();
        TextTable table = new TextTable(Stream.concat(Stream.of("population", "neurons"), shown.stream())
                .toArray(String[]::new));
        for (Comparison.PopulationResult group : comparison.groups()) {
            table.row(Stream.concat(
                            Stream.of(group.name(), Decimals.grouped(group.size())),
                            shown.stream().map(register -> {
                                boolean isReset = register.equals(Register.RESET.key());
                                IntParameter codes = network.populations()
                                        .get(group.index())
                                        .integer()
                                        .registers()
                                        .get(isReset ? LoihiRule.RESET_MODE : register);
                                if (codes == null) {
                                    return "-";
                                }
                                return !codes.isShared()
                                        ? codes.range().toString()
                                        : isReset && new Range(0, Reset.values().length - 1L).contains(codes.get(0))
                                                ? Names.key(Reset.values()[(int) codes.get(0)])
                                                : Long.toString(codes.get(0));
                            }))
                    .toArray(String[]::new));
        }
        return table;
    }
}
