package dev.bitspike.internal.report.search;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.search.Score;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Percent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One measure of a table's rows, for every form that the table takes.
 *
 * @param key its name in CSV and JSON
 * @param title its name for people
 */
record Column<R>(String key, String title, ToDoubleFunction<R> value, DoubleFunction<String> shown) {
    /** The measures that sweeps and searches share. */
    static final List<Column<Score>> SCORE = List.of(
            new Column<>(
                    "spikes_fixed", "spikes", score -> (double) score.spikes().fixed(), Decimals::readable),
            new Column<>(
                    "spikes_float", "in float", score -> (double) score.spikes().reference(), Decimals::readable),
            new Column<>("worst_f1", "F1", Score::f1, Format::ratio),
            new Column<>("worst_rate_error", "rate error", Score::rateError, Percent::signed),
            new Column<>("agreement", "decisions", Score::agreement, Percent::of),
            new Column<>("accuracy", "accuracy", Score::accuracy, Percent::of),
            new Column<>("overflows", "overflows", score -> (double) score.overflows(), Decimals::readable));

    /** The same measure of rows that may hold an {@code R}. */
    <O> Column<O> of(Function<O, Optional<R>> part) {
        return new Column<>(
                key, title, row -> part.apply(row).map(value::applyAsDouble).orElse(Double.NaN), shown);
    }

    boolean hasValue(List<R> rows) {
        return rows.stream().mapToDouble(value).anyMatch(each -> !Double.isNaN(each));
    }

    String text(R row) {
        return shown.apply(value.applyAsDouble(row));
    }

    /** Empty where there is no value. */
    String cell(R row) {
        double number = value.applyAsDouble(row);
        return Double.isFinite(number) ? ByteWriter.shortest(number) : Double.isNaN(number) ? "" : "inf";
    }

    static <R> void json(Json json, List<Column<R>> columns, R row) {
        columns.forEach(column -> json.put(column.key(), column.value().applyAsDouble(row)));
    }

    static String[] cells(Stream<String> first, Stream<String> measures, Stream<String> last) {
        return Stream.concat(Stream.concat(first, measures), last).toArray(String[]::new);
    }

    static String csvLine(String... cells) {
        return Arrays.stream(cells).map(ByteWriter::csvCell).collect(Collectors.joining(",", "", "\n"));
    }
}
