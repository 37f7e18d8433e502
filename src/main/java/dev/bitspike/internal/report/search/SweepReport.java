package dev.bitspike.internal.report.search;

import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.compare.CompareVerdict;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.search.Sweep;
import dev.bitspike.internal.search.SweepAxis;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sweep as text, CSV, JSON and a page. */
public record SweepReport(Sweep sweep) {
    private static final int TERMINAL_ROWS = 200;
    private static final int PAGE_ROWS = 2_000;

    private static final List<Column<Sweep.Cost>> COST = List.of(
            new Column<>("cycles_mean", "cycles", Sweep.Cost::meanCycles, Decimals::readable),
            new Column<>("cycles_worst", "worst", Sweep.Cost::worstCycles, Decimals::readable),
            new Column<>("seconds_mean", "time", Sweep.Cost::meanSeconds, value -> Format.quantity(value, "s")),
            new Column<>(
                    "joules_mean",
                    "energy",
                    Sweep.Cost::meanJoules,
                    value -> Double.isNaN(value) ? "-" : Decimals.readable(value * 1e9) + " nJ"),
            new Column<>("memory_bits", "memory bits", Sweep.Cost::memoryBits, Decimals::readable));
    private static final List<Column<Sweep.PopulationScore>> FIRING = Stream.concat(
                    levels("rate", "rate", "Hz", Sweep.FiringMeans::rate),
                    levels("mean_v", "mean V", "V", Sweep.FiringMeans::meanV))
            .toList();
    private static final List<Column<Sweep.PopulationScore>> GROUP = Stream.concat(
                    Stream.<Column<Sweep.PopulationScore>>of(
                            new Column<>("f1", "F1", group -> group.spikes().f1(), Format::ratio),
                            new Column<>(
                                    "rate_error",
                                    "rate error",
                                    group -> group.spikes().rateError(),
                                    Percent::signed),
                            new Column<>(
                                    "v_rms_error",
                                    "v RMS",
                                    group -> group.vError().rms(),
                                    Decimals::readable)),
                    FIRING.stream())
            .toList();
    private static final List<Column<Sweep.GridPoint>> SCORES = Column.SCORE.stream()
            .map(column -> column.<Sweep.GridPoint>of(row -> row.result().map(Sweep.PointResult::score)))
            .toList();
    private static final List<Column<Sweep.GridPoint>> COSTS = COST.stream()
            .map(column -> column.<Sweep.GridPoint>of(row -> row.result().map(Sweep.PointResult::cost)))
            .toList();

    private static Stream<Column<Sweep.PopulationScore>> levels(
            String key, String title, String unit, Function<Sweep.FiringMeans, Sweep.Levels> part) {
        DoubleFunction<String> shown = value -> Double.isNaN(value) ? "-" : Dimension.show(value, unit);
        return Stream.of(
                        new Column<Sweep.Levels>(key + "_fixed", title, Sweep.Levels::fixed, shown),
                        new Column<Sweep.Levels>(key + "_float", "in float", Sweep.Levels::reference, shown),
                        new Column<Sweep.Levels>(key + "_theory", "in theory", Sweep.Levels::theory, shown))
                .map(column -> column.of(group -> group.firing().map(part)));
    }

    static Optional<Sweep.PopulationScore> group(Sweep.GridPoint row, String name) {
        return row.result().stream()
                .flatMap(result -> result.groups().stream())
                .filter(group -> group.name().equals(name))
                .findFirst();
    }

    private Stream<Sweep.PointResult> results() {
        return sweep.rows().stream().flatMap(row -> row.result().stream());
    }

    private boolean isCurves() {
        return sweep.axes().stream().anyMatch(axis -> axis.path().equals(SweepAxis.CURRENT));
    }

    private Stream<String> labelTitles() {
        return Stream.concat(
                Stream.of("model").filter(title -> sweep.models().size() > 1),
                sweep.axes().stream().map(SweepAxis::path));
    }

    private Stream<String> labels(Sweep.GridPoint row) {
        return Stream.concat(
                Stream.of(sweep.models().get(row.model()))
                        .filter(name -> sweep.models().size() > 1),
                sweep.values(row).stream().map(Assignment::value));
    }

    private String status(Sweep.GridPoint row) {
        return row.result()
                .map(result -> Stream.of(
                                result.score().spikes().isSilent() ? "silent" : "",
                                result.cost().fits() ? "" : "does not fit",
                                result.score().judgement().mismatches().isEmpty() ? "" : "rate mismatch",
                                switch (sweep.status(row)) {
                                    case PASS -> "passed";
                                    case FAIL -> "FAILED";
                                    case NOT_JUDGED -> sweep.gates().isEmpty() ? "" : "not judged";
                                })
                        .filter(word -> !word.isEmpty())
                        .collect(Collectors.joining(", ")))
                .orElse("refused");
    }

    private TextTable table(int most) {
        List<Column<Sweep.GridPoint>> columns = Stream.concat(SCORES.stream().skip(2), COSTS.stream())
                .filter(column -> column.hasValue(sweep.rows()))
                .toList();
        TextTable table =
                new TextTable(Column.cells(labelTitles(), columns.stream().map(Column::title), Stream.of("")));
        sweep.rows().stream()
                .limit(most)
                .forEach(row -> table.row(Column.cells(
                        labels(row), columns.stream().map(column -> column.text(row)), Stream.of(status(row)))));
        return table;
    }

    private TextTable curves(int most) {
        TextTable table = new TextTable(Column.cells(
                Stream.concat(labelTitles(), Stream.of("population")),
                FIRING.stream().map(Column::title),
                Stream.of("")));
        sweep.rows().stream()
                .limit(most)
                .forEach(row -> row.result().stream()
                        .flatMap(result -> result.groups().stream())
                        .filter(group -> group.firing().isPresent())
                        .forEach(group -> table.row(Column.cells(
                                Stream.concat(labels(row), Stream.of(group.name())),
                                FIRING.stream().map(column -> column.text(group)),
                                Stream.of(status(row))))));
        return table;
    }

    private String headline() {
        String points = Decimals.counted(sweep.rows().size(), "point");
        if (sweep.gates().isEmpty()) {
            return "Swept " + points + spread() + ".";
        }
        String some = Decimals.grouped(sweep.count(sweep.status())) + " of " + points;
        List<String> limits = results()
                .flatMap(result -> result.score().judgement().evidence().limits().stream())
                .distinct()
                .toList();
        return VerdictText.word(
                        VerdictText.Vocabulary.TEST,
                        sweep.status(),
                        limits.isEmpty() ? limits : List.of("at some points, " + Names.some(limits)))
                + ": "
                + switch (sweep.status()) {
                    case PASS -> "the gates passed at all " + points + ".";
                    case FAIL -> some + " failed.";
                    case NOT_JUDGED -> "no gate failed, but an engine never fired at " + some + ".";
                };
    }

    private String spread() {
        double[] scores = results()
                .mapToDouble(result -> result.score().f1())
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return scores.length == 0
                ? ", all of them silent"
                : "; spike F1 is from " + Format.ratio(scores[0]) + " to " + Format.ratio(scores[scores.length - 1]);
    }

    /** The first reason of each kind, and how many points share the kind. */
    private List<String> remarks() {
        List<String> lines = new ArrayList<>();
        remark(
                lines,
                "Failed",
                row -> row.result().stream()
                        .flatMap(result -> result.score().judgement().failedChecks().stream())
                        .map(check -> "--" + check.gate() + ": " + check.reason() + ".")
                        .findFirst());
        remark(
                lines,
                "Rate mismatch",
                row -> row.result().stream()
                        .flatMap(result -> result.score().judgement().mismatches().stream())
                        .map(mismatch -> mismatch.reason() + ".")
                        .findFirst());
        remark(lines, "Refused", row -> Optional.of(row.refusal()).filter(reason -> !reason.isEmpty()));
        remark(
                lines,
                "The quantizer warned",
                row -> row.result().stream()
                        .flatMap(result -> result.warnings().stream())
                        .findFirst());
        return lines;
    }

    private void remark(List<String> lines, String kind, Function<Sweep.GridPoint, Optional<String>> reason) {
        List<Sweep.GridPoint> rows = sweep.rows().stream()
                .filter(row -> reason.apply(row).isPresent())
                .toList();
        if (!rows.isEmpty()) {
            lines.add(Names.printable(kind + " at " + Decimals.counted(rows.size(), "point") + ", first at "
                    + place(rows.get(0)) + ": "
                    + reason.apply(rows.get(0)).orElseThrow()));
        }
    }

    private String place(Sweep.GridPoint row) {
        return (sweep.models().size() > 1 ? sweep.models().get(row.model()) + " " : "")
                + sweep.values(row).stream().map(Assignment::toString).collect(Collectors.joining(" "));
    }

    private String method() {
        return "F1 and rate error are the worst population's. Costs are for one step on "
                + Names.printable(results().findFirst().orElseThrow().cost().target())
                + (results().allMatch(result -> result.cost().exact())
                        ? "; cycles and memory are exact."
                        : ", and are estimates.");
    }

    private String rest(int most) {
        return sweep.rows().size() > most
                ? "The first " + Decimals.grouped(most) + " points are shown; --csv has them all."
                : "";
    }

    public String text() {
        return headline() + "\n\n" + (isCurves() ? curves(TERMINAL_ROWS) : table(TERMINAL_ROWS)) + "\n"
                + CompareReport.lines(
                        Stream.concat(Stream.of(rest(TERMINAL_ROWS), isCurves() ? "" : method()), remarks().stream())
                                .filter(line -> !line.isEmpty()));
    }

    /** A row for each point; a population's columns are named {@code POPULATION.KEY}. */
    public void csv(OutputStream file) {
        Stream<Column<Sweep.GridPoint>> byGroup = results()
                .flatMap(result -> result.groups().stream())
                .map(Sweep.PopulationScore::name)
                .distinct()
                .flatMap(name -> GROUP.stream()
                        .filter(column -> !FIRING.contains(column)
                                || sweep.rows().stream()
                                        .anyMatch(row -> group(row, name)
                                                .flatMap(Sweep.PopulationScore::firing)
                                                .isPresent()))
                        .map(column -> new Column<>(
                                        name + "." + column.key(), column.title(), column.value(), column.shown())
                                .of(row -> group(row, name))));
        List<Column<Sweep.GridPoint>> columns = Stream.concat(Stream.concat(SCORES.stream(), COSTS.stream()), byGroup)
                .toList();
        try (ByteWriter out = new ByteWriter(file)) {
            out.text(Column.csvLine(Column.cells(
                    Stream.concat(Stream.of("model"), sweep.axes().stream().map(SweepAxis::path)),
                    columns.stream().map(Column::key),
                    Stream.of("fits", "passed", "refused", "verdict"))));
            for (Sweep.GridPoint row : sweep.rows()) {
                out.text(Column.csvLine(Column.cells(
                        Stream.concat(
                                Stream.of(sweep.models().get(row.model())),
                                sweep.values(row).stream().map(Assignment::value)),
                        columns.stream().map(column -> column.cell(row)),
                        Stream.of(
                                row.result()
                                        .map(result ->
                                                Boolean.toString(result.cost().fits()))
                                        .orElse(""),
                                sweep.gates().isEmpty()
                                        ? ""
                                        : Boolean.toString(sweep.status(row) != Verdict.Status.FAIL),
                                row.refusal(),
                                Names.key(sweep.status(row))))));
            }
        }
    }

    public void json(Json json) {
        json.put("format", 1)
                .strings("models", sweep.models())
                .objects(
                        "axes",
                        sweep.axes(),
                        (out, axis) -> out.put("path", axis.path()).strings("values", axis.values()));
        CompareVerdict.status(json, sweep.status());
        json.objects("points", sweep.rows(), (point, row) -> {
            point.put("model", sweep.models().get(row.model()))
                    .object("values", out -> sweep.values(row).forEach(value -> out.put(value.path(), value.value())))
                    .put("refused", row.result().isEmpty() ? row.refusal() : null);
            if (row.result().isEmpty()) {
                CompareVerdict.status(point, sweep.status(row));
            }
            row.result().ifPresent(result -> {
                Column.json(point, SCORES, row);
                Column.json(
                        point.put("target", result.cost().target())
                                .put("exact", result.cost().exact())
                                .put("fits", result.cost().fits()),
                        COSTS,
                        row);
                point.named(
                                "populations",
                                result.groups(),
                                Sweep.PopulationScore::name,
                                (out, group) -> Column.json(out.put("v_unit", group.vUnit()), GROUP, group))
                        .strings("warnings", result.warnings());
                new CompareVerdict(result.score().judgement()).json(point);
            });
        });
    }

    public Page page() {
        SweepCharts charts = new SweepCharts(sweep);
        Page page = new Page(
                        "Sweep of " + String.join(", ", sweep.models()),
                        sweep.axes().stream()
                                .map(axis -> axis.path() + ": "
                                        + Decimals.counted(axis.values().size(), "value") + ", "
                                        + axis.values().get(0) + " to "
                                        + axis.values().get(axis.values().size() - 1))
                                .collect(Collectors.joining("\n")))
                .verdict(CompareVerdict.tone(sweep.status()), headline(), remarks(), List.of());
        if (results()
                .flatMap(result -> result.groups().stream())
                .anyMatch(group -> group.firing().isPresent())) {
            page.add(new Section("Firing")
                    .chart(charts.firing(
                            isCurves() ? "f-I curve" : "Firing rate", "rate (Hz)", 1, Sweep.FiringMeans::rate))
                    .chart(charts.firing("Mean voltage", "mean V (mV)", 1000, Sweep.FiringMeans::meanV))
                    .note(
                            "Means over each population's neurons and the whole run. Theory is the steady state of a plain neuron under a constant current, without noise.")
                    .details("As a table", false, part -> part.table(curves(PAGE_ROWS))));
        }
        page.add(new Section("Error")
                .chart(Stream.of(
                                charts.of("Spike F1 of the worst population", "F1 (0 to 1)", 1, SCORES.get(2)),
                                charts.of("Rate error of the worst population", "rate error (%)", 100, SCORES.get(3)),
                                charts.of("Decisions that agree with float", "samples (%)", 100, SCORES.get(4)),
                                charts.of("Accuracy of the integer core", "samples (%)", 100, SCORES.get(5)))
                        .flatMap(Optional::stream)
                        .toArray(Chart[]::new))
                .note(charts.omitted()));
        page.add(new Section("Costs")
                .chart(Stream.of(
                                charts.of("Cycles", "mean of a step (cycles)", 1, COSTS.get(0))
                                        .or(() -> charts.of("Time", "mean of a step (us)", 1e6, COSTS.get(2))),
                                charts.of("Energy", "mean of a step (nJ)", 1e9, COSTS.get(3)),
                                charts.of("Memory", "memory (bits)", 1, COSTS.get(4)))
                        .flatMap(Optional::stream)
                        .toArray(Chart[]::new)));
        return page.add(new Section("Points").table(table(PAGE_ROWS)).note((method() + " " + rest(PAGE_ROWS)).strip()));
    }
}
