package dev.bitspike.internal.report.export;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.VectorSet;
import dev.bitspike.internal.verify.unit.FixedPorts;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** An {@link ExportResult} in words, and as a part of a page. */
public final class ExportReport {

    private static final int MOST_NAMED = 4;
    private static final int MOST_ON_PAGE = 200;
    private static final String STOPPED = "The search stopped at its budget";

    private ExportReport() {}

    /** At most four lines of at most 100 columns. */
    public static List<String> summary(ExportResult exported) {
        List<String> lines = new ArrayList<>(List.of(rows(exported)));
        exported.sets().forEach(set -> lines.add(coverageSentence(exported, set)));
        if (exported.sets().stream().anyMatch(set -> set.jointReport().stoppedAtBudget())) {
            lines.add(STOPPED + ", so the other bins and mutants are open or unscored.");
            return lines;
        }
        List<String> unexercised = exported.sets().stream()
                .flatMap(set -> set.unexercised().stream())
                .distinct()
                .toList();
        for (int named = unexercised.size(); named > 0; named--) {
            String line = never(exported) + some(unexercised, named) + ".";
            if (line.length() <= Format.COLUMNS) {
                lines.add(line);
                break;
            }
        }
        return lines;
    }

    private static String rows(ExportResult exported) {
        if (exported.origin() instanceof ExportResult.FromRun recorded) {
            return Decimals.counted(exported.rows(), "vector")
                    + (exported.rows() == recorded.updates()
                            ? ": every " + (recorded.updates() < recorded.run().updates() ? "chosen " : "")
                                    + "update of the run."
                            : " of " + Decimals.grouped(recorded.updates())
                                    + " updates: an even spread, plus spikes and rare events.");
        }
        if (exported.origin() instanceof ExportResult.FromReset sequence) {
            return Decimals.counted(exported.rows(), "row") + " in sequence, with "
                    + Decimals.counted(sequence.resets(), "reset") + ", for a device that shows "
                    + sequence.request().observed().stream()
                            .map(Netlist.Output::name)
                            .collect(Collectors.joining(", ")) + ".";
        }
        ExportResult.Solved solved = (ExportResult.Solved) exported.origin();
        return Decimals.counted(solved.directed(), "directed vector")
                + (solved.request().count() == 0
                        ? ""
                        : " and " + Decimals.grouped(solved.request().count()) + " random (seed "
                                + solved.request().seed() + ")")
                + ".";
    }

    private static String coverageSentence(ExportResult exported, VectorSet set) {
        CoverageReport report = set.jointReport();
        boolean several = exported.sets().size() > 1;
        String subject = set.directed()
                .map(unit -> (several ? "The " + set.datapath() + " rows and " : "With ")
                        + Decimals.grouped(unit.rows())
                        + (several ? " directed" : " directed vectors, they"))
                .orElse(several ? "The " + set.datapath() + " rows" : "They");
        return subject + " hit " + share(report.bins()) + (set.directed().isPresent() ? " bins" : " coverage bins")
                + " and kill " + share(report.mutants()) + " mutants.";
    }

    private static String share(CoverageReport.GroupScore score) {
        return Decimals.grouped(score.reached()) + " of " + Decimals.grouped(score.total());
    }

    private static String never(ExportResult exported) {
        return exported.origin() instanceof ExportResult.FromRun recorded
                        && recorded.examined() < recorded.run().updates()
                ? "Not seen in the examined updates: "
                : "The run never exercises: ";
    }

    private static String some(List<String> names, int most) {
        return String.join(
                        names.stream().anyMatch(name -> name.contains(",")) ? "; " : ", ",
                        names.subList(0, Math.min(most, names.size())))
                + (names.size() > most ? " and " + Decimals.grouped(names.size() - most) + " more" : "");
    }

    /** All that {@code export} prints, given where it wrote. */
    public static String text(ExportResult exported, String folder) {
        StringBuilder text = new StringBuilder();
        if (exported.origin() instanceof ExportResult.Solved solved) {
            text.append(Format.wrap(exported.subject().describe() + fixed(solved.fixed())));
        } else if (exported.origin() instanceof ExportResult.FromReset sequence) {
            text.append(Format.wrap(exported.subject().describe() + fixed(sequence.fixed())));
        }
        text.append('\n').append(coverageText(exported));
        String path = Names.printable(folder);

        text.append("\nRun them:  make -C " + Shell.word(path) + " SIM=icarus    (or verilator, ghdl)\n");
        text.append("Your design goes in "
                + exported.sets().stream()
                        .map(set -> path + "/" + set.folder() + "adapter.v")
                        .collect(Collectors.joining(" and "))
                + "; for VHDL, adapter.vhd.\n");
        if (exported.origin() instanceof ExportResult.FromRun recorded) {
            text.append("Waveforms of " + Decimals.counted(recorded.waves(), "neuron") + ": " + path + "/waves.vcd\n");
            recorded.core()
                    .ifPresent(core -> text.append(Format.wrap(core.describe()))
                            .append(
                                    core.leftOut().isPresent()
                                            ? ""
                                            : "Run it:    make -C " + Shell.word(path) + "/core SIM=verilator\n"));
        }
        return text.toString();
    }

    /** The rows, and what they reach and miss. */
    public static String coverageText(ExportResult exported) {
        StringBuilder text = new StringBuilder(Format.wrap(rows(exported)));
        selection(exported).forEach(line -> text.append(Format.wrap(line)));
        for (VectorSet set : exported.sets()) {
            text.append(exported.origin() instanceof ExportResult.FromRun ? "\n" : "")
                    .append(Format.wrap(coverageSentence(exported, set)));
            notes(exported, set).forEach(line -> text.append(Format.wrap(line)));
        }
        return text.toString();
    }

    private static String fixed(FixedPorts fixed) {
        return fixed.byColumn().isEmpty() ? "" : " Fixed: " + fixed.text() + ".";
    }

    private static List<String> selection(ExportResult exported) {
        if (!(exported.origin() instanceof ExportResult.FromRun recorded) || exported.rows() == recorded.updates()) {
            return List.of();
        }
        String examined = recorded.examined() < recorded.updates()
                ? "They come from " + Decimals.grouped(recorded.examined())
                        + " examined updates, in evenly spread steps. "
                : "";
        return List.of(
                examined + "To choose, give export --record POP, --step-range FIRST:LAST, or --max-rows N or all.");
    }

    private static List<String> notes(ExportResult exported, VectorSet set) {
        CoverageReport report = set.jointReport();
        List<String> lines = new ArrayList<>();
        if (set.directed().isPresent()) {
            lines.add("Alone, the run's rows hit "
                    + Decimals.grouped(set.coverageReport().bins().reached()) + " and kill "
                    + Decimals.grouped(set.coverageReport().mutants().reached()) + ".");
        }
        if (report.stoppedAtBudget()) {
            lines.add(STOPPED + ", and left "
                    + Decimals.counted(report.bins().missed().size(), "bin") + " and "
                    + Decimals.counted(report.mutants().missed().size(), "mutant")
                    + " open or unscored. For stronger vectors, test the rule in smaller parts.");
        }
        if (set.coverageReport().scoredRows() < set.rows()
                || report.stopped().contains(WorkBudget.SearchPhase.SCORING)) {
            lines.add("These are lower bounds, measured on " + Decimals.grouped(report.scoredRows()) + " of the rows.");
        }
        if (!set.unexercised().isEmpty()) {
            lines.add(never(exported) + String.join(", ", set.unexercised()) + ".");
        }
        if (exported.origin() instanceof ExportResult.FromRun && set.directed().isEmpty()) {
            lines.add("A run alone leaves much untested. Leave out --no-directed, or use export --unit.");
        } else {
            if (!report.bins().missed().isEmpty()) {
                lines.add("Not hit: " + some(report.bins().missed(), MOST_NAMED) + ".");
            }
            if (!report.mutants().missed().isEmpty()) {
                lines.add("Surviving mutants, not proven harmless: "
                        + some(report.mutants().missed(), MOST_NAMED) + ".");
            }
        }
        if (exported.origin() instanceof ExportResult.Solved solved) {
            lines.addAll(solved.notes());
        } else if (exported.origin() instanceof ExportResult.FromReset sequence) {
            lines.addAll(sequence.notes());
        }
        set.directed()
                .ifPresent(unit ->
                        lines.add("If your design lacks a register, keep it out of " + unit.folder() + " with --fix."));
        return lines;
    }

    /** Adds the export's JSON members to those that the command has written. */
    public static void json(Json json, ExportResult exported) {
        exported.json(json, true);
    }

    /** {@code folder} is where the reader finds the files. */
    public static Section section(ExportResult exported, String folder) {
        Section section = new Section("Vectors").paragraph(rows(exported));
        selection(exported).forEach(section::note);
        section.code("make -C " + folder + " SIM=icarus");
        for (VectorSet set : exported.sets()) {
            CoverageReport report = set.jointReport();
            if (exported.sets().size() > 1) {
                section.heading("The " + set.datapath() + " datapath");
            }
            section.figures(
                    new Section.Figure(
                            Decimals.grouped(set.rows()
                                    + set.directed().map(VectorSet::rows).orElse(0L)),
                            "rows in " + set.folder() + "vectors.csv"
                                    + set.directed()
                                            .map(unit -> " and " + unit.folder())
                                            .orElse("")),
                    new Section.Figure(share(report.bins()), "coverage bins hit"),
                    new Section.Figure(share(report.mutants()), "mutants killed (mutation score)"));
            notes(exported, set).forEach(section::paragraph);
            scores(section, "coverage", "hit", report.coverage());
            scores(section, "mutation", "killed", report.mutation());
        }
        if (exported.origin() instanceof ExportResult.FromRun recorded) {
            recorded.core().ifPresent(core -> section.heading("The whole model").paragraph(core.describe()));
            recorded.core()
                    .filter(core -> core.leftOut().isEmpty())
                    .ifPresent(core -> section.code("make -C " + folder + "/core SIM=verilator"));
        }
        return section;
    }

    private static void scores(Section section, String what, String reached, List<CoverageReport.GroupScore> scores) {

        TextTable table = new TextTable(what, reached, "of");
        scores.stream()
                .filter(score -> score.total() > 0)
                .forEach(score ->
                        table.row(score.name(), Decimals.grouped(score.reached()), Decimals.grouped(score.total())));
        section.details("By kind of " + what, false, inside -> inside.table(table));
        if (scores.stream().anyMatch(score -> !score.missed().isEmpty())) {
            section.details(
                    "What is not " + reached,
                    false,
                    inside -> scores.stream()
                            .filter(score -> !score.missed().isEmpty())
                            .forEach(score ->
                                    inside.note(score.name() + ": " + some(score.missed(), MOST_ON_PAGE) + ".")));
        }
    }
}
