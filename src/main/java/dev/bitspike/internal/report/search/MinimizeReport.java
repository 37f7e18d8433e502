package dev.bitspike.internal.report.search;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.CutOff;
import dev.bitspike.internal.quantize.ModelChange;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.compare.CompareVerdict;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.search.Minimum;
import dev.bitspike.internal.search.Score;
import dev.bitspike.internal.search.Widths;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A search for the narrowest words, as text, CSV, JSON and a page. */
public record MinimizeReport(Minimum minimum) {
    private static final List<Column<Minimum.Trial>> WIDTHS = List.of(
            new Column<>("state_bits", "state", trial -> trial.widths().state(), Decimals::readable),
            new Column<>("decay_bits", "decay", trial -> trial.widths().decay(), Decimals::readable),
            new Column<>("weight_bits", "weight", trial -> trial.widths().weight(), Decimals::readable),
            new Column<>("total_bits", "total", trial -> trial.widths().total(), Decimals::readable),
            new Column<>(
                    "memory_bits",
                    "memory bits",
                    trial -> trial.score().isEmpty() ? Double.NaN : (double) trial.memoryBits(),
                    Decimals::readable));
    private static final List<Column<Minimum.Trial>> ALL = Stream.concat(
                    WIDTHS.stream(), Column.SCORE.stream().map(column -> column.of(Minimum.Trial::score)))
            .toList();

    private String headline() {
        return minimum.answer()
                .map(answer ->
                        "Smallest that passes: " + answer.trial().widths().describe() + ".")
                .orElse("No widths pass: the gates fail even at "
                        + minimum.start().describe() + ".");
    }

    private List<String> findings() {
        List<String> lines = new ArrayList<>();
        if (minimum.answer().isEmpty()) {
            Minimum.Trial widest = minimum.trial(minimum.start()).orElseThrow();
            lines.addAll(widest.score()
                    .map(score -> new CompareVerdict(score.judgement()).reasons())
                    .orElse(List.of(Names.printable(widest.refusal()))));
            widest.score().map(this::advice).ifPresent(lines::add);
        }
        minimum.answer().ifPresent(answer -> {
            Quantized model = answer.confirmation().model();
            lines.add("Found in " + Decimals.counted(minimum.trials().size(), "simulation")
                    + ", and confirmed by another on the whole run.");
            CompareVerdict verdict =
                    new CompareVerdict(answer.trial().score().orElseThrow().judgement());
            if (minimum.status() == Verdict.Status.NOT_JUDGED
                    || !verdict.judgement().evidence().limits().isEmpty()) {
                lines.add(verdict.headline());
            }
            lines.addAll(verdict.reasons());
            int groups = model.weights().stream()
                    .mapToInt(coding -> coding.groups().size())
                    .max()
                    .orElse(0);
            if (groups > 1) {
                lines.add("A connection has up to " + groups
                        + " groups of weights, each with its own sign and exponent (quantize.groups).");
            }
        });
        return lines;
    }

    /** No looser limit passes silence, a rate mismatch or an overflow, so those get other advice. */
    private String advice(Score widest) {
        Judgement judgement = widest.judgement();
        if (judgement.failedChecks().stream().anyMatch(check -> Double.isNaN(check.value()))) {
            return "No width or limit passes silence. Give a stimulus that makes the gated populations fire.";
        }
        String compare = "compare with the same options to see what causes the error.";
        if (widest.overflows() > 0 && minimum.gates().noOverflow()) {
            return CutOff.lowered(minimum.run().network())
                    .map(change -> "The exponential term outgrows any word. To keep it within one, " + change.words()
                            + ": " + CompareReport.options(change.sets()))
                    .orElse("Run " + compare);
        }
        return (judgement.failsOnRates() || judgement.failedChecks().isEmpty() ? "Run " : "Loosen a gate, or run ")
                + compare;
    }

    /** Overrides reproduce the answer only where no register was given, since given ones were recoded. */
    private List<String> sets(Minimum.Answer answer) {
        Network given = minimum.run().network();
        if (!ModelChange.isRecodable(given)) {
            return List.of();
        }
        Arithmetic chosen = answer.confirmation().model().integer().network().arithmetic();
        return Stream.concat(
                        chosen.differencesFrom(given.arithmetic()).stream()
                                .map(setting -> "arithmetic." + setting.key() + "=" + chosen.get(setting)),
                        Stream.of("quantize.weight_bits="
                                + answer.trial().widths().weight()))
                .toList();
    }

    private String usage(Minimum.Answer answer) {
        List<String> sets = sets(answer);
        return sets.isEmpty()
                ? "The registers were recoded for "
                        + answer.confirmation()
                                .model()
                                .integer()
                                .network()
                                .arithmetic()
                                .describe() + "; --out DIR writes that model."
                : CompareReport.options(sets);
    }

    private TextTable table(List<Minimum.Trial> trials) {
        List<Column<Minimum.Trial>> columns = ALL.stream()
                .filter(column -> !column.key().startsWith("spikes") && column.hasValue(minimum.trials()))
                .toList();
        TextTable table =
                new TextTable(Column.cells(Stream.of(), columns.stream().map(Column::title), Stream.of("")));
        trials.forEach(trial -> table.row(Column.cells(
                Stream.of(),
                columns.stream().map(column -> column.text(trial)),
                Stream.of(
                        minimum.answer()
                                        .filter(answer -> answer.trial().equals(trial))
                                        .isPresent()
                                ? "the answer"
                                : trial.passed() ? "passes" : trial.score().isEmpty() ? "does not fit" : "fails"))));
        return table;
    }

    /** The answer need not be on the front, when a gate other than F1 decides it. */
    private TextTable front() {
        List<Minimum.Trial> front = minimum.front();
        return table(minimum.trials().stream()
                .filter(trial -> front.contains(trial)
                        || minimum.answer()
                                .filter(answer -> answer.trial().equals(trial))
                                .isPresent())
                .toList());
    }

    public String text() {
        return headline() + "\n" + CompareReport.lines(findings().stream())
                + minimum.answer().map(answer -> "  " + usage(answer) + "\n").orElse("")
                + "\nThe front of bits against error; F1 and rate error are the worst population's:\n" + front();
    }

    public void csv(OutputStream file) {
        List<Minimum.Trial> front = minimum.front();
        try (ByteWriter out = new ByteWriter(file)) {
            out.text(Column.csvLine(Column.cells(
                    Stream.of(), ALL.stream().map(Column::key), Stream.of("passed", "on_front", "refused"))));
            minimum.trials()
                    .forEach(trial -> out.text(Column.csvLine(Column.cells(
                            Stream.of(),
                            ALL.stream().map(column -> column.cell(trial)),
                            Stream.of(
                                    Boolean.toString(trial.passed()),
                                    Boolean.toString(front.contains(trial)),
                                    trial.refusal())))));
        }
    }

    public void json(Json json) {
        BiConsumer<Json, Minimum.Trial> trial = (out, each) -> {
            Column.json(out, ALL, each);
            out.put("passed", each.passed()).put("refused", each.score().isEmpty() ? each.refusal() : null);
        };
        json.put("format", 1).put("model", minimum.run().network().name());
        CompareVerdict.status(json, minimum.status())
                .object("answer", minimum.answer(), (out, answer) -> {
                    Column.json(out, ALL, answer.trial());
                    out.put(
                                    "arithmetic",
                                    answer.confirmation()
                                            .model()
                                            .integer()
                                            .network()
                                            .arithmetic())
                            .strings("set", sets(answer));
                    new CompareVerdict(answer.trial().score().orElseThrow().judgement()).json(out);
                })
                .objects("front", minimum.front(), trial)
                .objects("trials", minimum.trials(), trial);
    }

    public Page page() {
        Chart scatter = Chart.lines("Bits against error", "state + decay + weight (bits)", "1 - worst F1 (%)");
        ToDoubleFunction<Minimum.Trial> total = trial -> trial.widths().total();
        marks(scatter, "front", minimum.front(), total, Chart.Style.LINE, Chart.Colour.GREY);
        passesAndFailures(scatter, minimum.trials(), total);
        minimum.answer()
                .ifPresent(answer -> marks(
                        scatter, "the answer", List.of(answer.trial()), total, Chart.Style.DOT, Chart.Colour.BLACK));
        Section front = new Section("Front").chart(scatter).table(front());
        minimum.answer().ifPresent(answer -> front.code(usage(answer)));
        Chart[] alone = IntStream.range(0, Widths.NAMES.size())
                .mapToObj(part -> {
                    Chart chart = Chart.lines(
                            "Narrowing the " + Widths.NAMES.get(part) + " alone",
                            Widths.NAMES.get(part) + " (bits)",
                            "1 - worst F1 (%)");
                    passesAndFailures(
                            chart,
                            minimum.trials().stream()
                                    .filter(trial -> trial.widths()
                                            .with(part, minimum.start().get(part))
                                            .equals(minimum.start()))
                                    .toList(),
                            trial -> trial.widths().get(part));
                    return chart;
                })
                .toArray(Chart[]::new);
        return new Page("Narrowest words for " + minimum.run().network().name(), "")
                .verdict(CompareVerdict.tone(minimum.status()), headline(), findings(), List.of())
                .add(front)
                .add(new Section("Each width")
                        .chart(alone)
                        .note("From " + minimum.start().describe() + "."))
                .add(new Section("Trials").table(table(minimum.trials())));
    }

    private static void passesAndFailures(
            Chart chart, List<Minimum.Trial> trials, ToDoubleFunction<Minimum.Trial> bits) {
        marks(
                chart,
                "passes",
                trials.stream().filter(Minimum.Trial::passed).toList(),
                bits,
                Chart.Style.RING,
                Chart.Colour.BLUE);
        marks(
                chart,
                "fails",
                trials.stream().filter(trial -> !trial.passed()).toList(),
                bits,
                Chart.Style.CROSS,
                Chart.Colour.RED);
    }

    private static void marks(
            Chart chart,
            String name,
            List<Minimum.Trial> trials,
            ToDoubleFunction<Minimum.Trial> bits,
            Chart.Style style,
            Chart.Colour colour) {
        chart.marks(
                name,
                trials.stream().mapToDouble(bits).toArray(),
                trials.stream().mapToDouble(trial -> 100 * trial.error()).toArray(),
                style,
                colour);
    }
}
