package dev.bitspike.internal.io.events;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.array.MatrixCsv;
import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.array.NumberColumn;
import dev.bitspike.internal.io.text.CsvRows;
import dev.bitspike.internal.io.text.CsvTable;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A sensor's events as the columns x, t and, if it has them, y and p.
 *
 * @param place where the event of a number stands, for messages
 */
record EventTable(Path path, Map<String, NumberColumn> columns, LongFunction<String> place) {
    static final List<String> COLUMNS = List.of("x", "y", "t", "p");
    private static final Map<String, String> ALIASES = Map.of(
            "time", "t", "ts", "t", "timestamp", "t", "timestamps", "t", "times", "t", "polarity", "p", "pol", "p");

    /** Times with a fraction are seconds if none is larger; no recording is so few microseconds long. */
    private static final double MOST_SECONDS = 1000;

    /** Up to so many events are held, which is faster for a job that runs them again and again. */
    private static final int MOST_HELD = 1 << 20;

    static String columnName(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return ALIASES.getOrDefault(lower, lower);
    }

    static boolean hasColumns(Collection<String> names) {
        return names.stream().map(EventTable::columnName).toList().containsAll(List.of("x", "t"));
    }

    /** From the fields of a structured array, or the arrays of an archive. */
    static EventTable of(Path path, Map<String, NumberColumn> named, Consumer<String> notes) {
        if (!hasColumns(named.keySet())) {
            throw new BadInput(path + ": its fields are " + Names.quote(String.join(", ", named.keySet()))
                    + ". An event needs x and t, and may have y and p.");
        }
        Map<String, NumberColumn> columns = new TreeMap<>();
        named.forEach((name, values) -> {
            if (!COLUMNS.contains(columnName(name))) {
                notes.accept("the field " + Names.quote(name) + " is not used.");
            } else if (columns.put(columnName(name), values) != null) {
                throw new BadInput(path + ": two fields give " + columnName(name) + ". Remove one.");
            }
        });
        if (columns.values().stream().mapToLong(NumberColumn::size).distinct().count() > 1) {
            throw new BadInput(path + ": its arrays differ in length. Give x, y, t and p one value for each event.");
        }
        return new EventTable(path, columns, event -> path + ": event " + event);
    }

    /** From an array with a row for each event. */
    static EventTable ofRows(NpyFile file, ColumnOrder order, Consumer<String> notes) {
        notes.accept(order.note());
        return of(
                file.path(),
                order.name(file.path(), file.shape(), index -> file.column(index, file.shape()[1])),
                notes);
    }

    /** From a text with a row for each event, and no names of ours above them. */
    static EventTable ofBareCsv(Path path, ColumnOrder order, Consumer<String> notes) {
        notes.accept(order.note());
        NumberArray rows = MatrixCsv.read(path, null, order::fits);
        int width = rows.shape()[1];
        return new EventTable(
                path,
                order.name(
                        path,
                        rows.shape(),
                        index -> new NumberColumn(
                                rows.shape()[0], () -> row -> rows.values()[(int) row * width + index])),
                event -> rows.place().apply((int) event * width).replaceFirst(": column \\d+$", ""));
    }

    /** The words of a text's first lines, among which is its header. A pipe can be read only once, so it gives none. */
    static List<List<String>> firstWords(Path path) {
        if (!Files.isRegularFile(path)) {
            return List.of();
        }
        try (CsvRows rows = new CsvRows(path)) {
            return rows.head().stream()
                    .limit(100)
                    .map(line -> List.of(line.toLowerCase(Locale.ROOT).split("\\W+", -1)))
                    .toList();
        }
    }

    static EventTable ofCsv(Path path) {
        try (CsvTable table = CsvTable.inLog(path, COLUMNS, List.of("x", "t"), ALIASES)) {
            table.refuseUnknownNumbers();
            Map<String, DoubleStream.Builder> read = new TreeMap<>();
            COLUMNS.stream()
                    .filter(name -> table.column(name) >= 0)
                    .forEach(name -> read.put(name, DoubleStream.builder()));
            DoubleStream.Builder lines = DoubleStream.builder();
            for (long count = 1; table.next(); count++) {
                read.forEach((name, values) -> values.add(table.number(table.column(name))));
                lines.add((double) table.line());
                if (count % (1 << 16) == 0) {
                    Limits.requireHeap(
                            path + ": a list of " + Decimals.counted(count, "event") + " or more",
                            128.0 * (double) count);
                }
            }
            Map<String, NumberColumn> columns = new TreeMap<>();
            read.forEach((name, values) ->
                    columns.put(name, NumberColumn.of(values.build().toArray())));
            double[] lineOf = lines.build().toArray();
            return new EventTable(path, columns, event -> path + ":" + (long) lineOf[(int) event]);
        }
    }

    Stimulus binned(Input input, EventTiming timing) {
        NumberColumn t = column("t");
        boolean seconds = !t.anyMatch(time -> !(time <= MOST_SECONDS)) && t.anyMatch(time -> time != Math.rint(time));
        EventRecording.Binner binner =
                new EventRecording.Binner(timing.ticksPerStep(path, seconds ? 1 : EventTiming.MICROSECOND), place);
        Supplier<LongToIntFunction> lines = lines(input, sensor(input, timing.notes()), binner);
        if (t.size() > MOST_HELD) {
            Supplier<LongToIntFunction> steps = () -> {
                LongToDoubleFunction times = t.cursors().get();
                return event -> binner.step(event, times.applyAsDouble(event));
            };
            Optional<Stimulus> streamed =
                    StreamedRecording.ifOrdered(new StreamedRecording.EventList(t.size(), input.size(), steps, lines));
            if (streamed.isPresent()) {
                return streamed.get();
            }
            Limits.requireHeap(
                    path + ": only events in order of time are streamed, so sort them by t. Holding these "
                            + Decimals.grouped(t.size()),
                    SampleEvents.Unsorted.bytes(t.size(), 1));
        }
        LongToIntFunction line = lines.get();
        LongToDoubleFunction times = t.cursors().get();
        for (long event = 0; event < t.size(); event++) {
            binner.add(event, times.applyAsDouble(event), line.applyAsInt(event), 1);
        }
        return binner.finish();
    }

    /** A column that the file lacks is all 0. */
    private NumberColumn column(String name) {
        return columns.getOrDefault(
                name, new NumberColumn(requireNonNull(columns.get("t")).size(), () -> event -> 0));
    }

    /** Cursors that give each event's line of the input. */
    private Supplier<LongToIntFunction> lines(Input input, Shape sensor, EventRecording.Binner binner) {
        String described = "the input " + Names.quote(input.name()) + " (" + sensor + ")";
        // A sensor with one channel, such as a cochlea, gives all its events the same polarity, and that may be 1.
        boolean oneKind = sensor.channels() == 1 && !column("p").anyMatch(each -> each != 1);
        return () -> {
            LongToDoubleFunction x = column("x").cursors().get();
            LongToDoubleFunction y = column("y").cursors().get();
            LongToDoubleFunction p = column("p").cursors().get();
            return event -> {
                double polarity = p.applyAsDouble(event);
                int channel = oneKind || polarity == -1
                        ? 0
                        : binner.within(event, "p", polarity, sensor.channels(), described);
                int row = binner.within(event, "y", y.applyAsDouble(event), sensor.rows(), described);
                int column = binner.within(event, "x", x.applyAsDouble(event), sensor.columns(), described);
                return (channel * sensor.rows() + row) * sensor.columns() + column;
            };
        };
    }

    /** The input as polarities, rows and columns. */
    private Shape sensor(Input input, Consumer<String> notes) {
        Shape shape = input.shape();
        boolean flat = NumberArray.squeezed(new int[] {shape.channels(), shape.rows(), shape.columns()}).length <= 1;
        boolean hasRows = columns.containsKey("y");
        if (!flat) {
            return shape.columns() > 1
                    ? shape
                    : hasRows && shape.channels() > 2
                            ? new Shape(1, shape.channels(), shape.rows())
                            : new Shape(shape.channels(), 1, shape.rows());
        }
        int side = (int) Math.sqrt(shape.size() / 2.0);
        if (hasRows && 2 * side * side == shape.size()) {
            notes.accept("the input " + Names.quote(input.name()) + " is flat, so the sensor is taken as 2 x " + side
                    + " x " + side + ": polarity, row, column. For another, set the input's shape.");
            return new Shape(2, side, side);
        }
        return new Shape(1, 1, shape.size());
    }
}
