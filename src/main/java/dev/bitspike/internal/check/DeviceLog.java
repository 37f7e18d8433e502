package dev.bitspike.internal.check;

import dev.bitspike.internal.formats.ByteWriter;
import dev.bitspike.internal.formats.Table;
import dev.bitspike.internal.model.Limits;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.model.Network;
import dev.bitspike.internal.model.Range;
import dev.bitspike.internal.sim.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's trace or spike list, a step at a time. The first rows are kept in memory and the rest streamed again for each reader; only a file that is not in order of steps is held whole.
 */
final class DeviceLog {
    private static final int KEPT_ROWS = 1_000_000;
    private static final List<String> ADDRESS = List.of("sample", "step", "population", "neuron");

    /** {@code readings} is by signal. */
    record Row(int sample, int step, int population, int neuron, long line, double[] readings) {
        long time() {
            return DeviceLog.time(sample, step);
        }
    }

    private final Path path;
    private final Run run;
    private final List<Signal> signals = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();
    private final BitSet populations = new BitSet();
    private final List<Row> kept = new ArrayList<>();
    private long rows;
    private int steps;
    private long unplaced;
    private @Nullable Mismatch firstUnplaced;

    DeviceLog(Path path, Run run) {
        this.path = path;
        this.run = run;
        boolean ordered = true;
        try (Parser parser = new Parser()) {
            Signal.ALL.stream()
                    .filter(signal -> parser.table.column(signal.key()) >= 0)
                    .forEach(signals::add);
            ignored.addAll(parser.table.unknownColumns());
            // With no signal, each row would be taken for a spike.
            if (signals.isEmpty()) {
                parser.table.refuseUnknownNumbers();
            }
            long time = 0;
            for (Row row = parser.next(); row != null; row = parser.next()) {
                ordered &= row.time() >= time;
                time = row.time();
                populations.set(row.population());
                steps = Math.max(steps, row.step() + 1);
                if (rows++ < KEPT_ROWS) {
                    kept.add(row);
                }
            }
            unplaced = parser.unplaced;
            firstUnplaced = parser.firstUnplaced;
        }
        if (!ordered) {
            sortWhole();
        }
    }

    private void sortWhole() {
        Limits.requireHeap(path + ", which is not in order of steps,", 110.0 * (double) rows);
        try (Cursor cursor = new Cursor()) {
            List<Row> all = new ArrayList<>();
            cursor.until(Long.MAX_VALUE, all::add);
            all.sort(Comparator.comparingLong(Row::time));
            kept.clear();
            kept.addAll(all);
        }
    }

    static long time(int sample, long step) {
        return ((long) sample << 32) + step;
    }

    private static List<String> columns() {
        return Stream.concat(ADDRESS.stream(), Names.keys(Signal.class).stream())
                .toList();
    }

    /** Empty for a spike list. */
    List<Signal> signals() {
        return signals;
    }

    List<String> ignoredColumns() {
        return ignored;
    }

    boolean names(int population) {
        return populations.get(population);
    }

    long rows() {
        return rows;
    }

    /** One more than its last step. */
    int steps() {
        return steps;
    }

    /** Rows whose step or neuron is an unknown value. */
    long unplaced() {
        return unplaced;
    }

    Optional<Mismatch> firstUnplaced() {
        return Optional.ofNullable(firstUnplaced);
    }

    /** Gives each row once, in order of time. */
    final class Cursor implements AutoCloseable {
        private long taken;
        private @Nullable Row waiting;
        private @Nullable Parser rest;

        /** Hands over the rows up to and including a time. */
        void until(long time, Consumer<Row> action) {
            for (Row row = peek(); row != null && row.time() <= time; row = peek()) {
                waiting = null;
                action.accept(row);
            }
        }

        private @Nullable Row peek() {
            if (waiting == null && taken < rows) {
                if (taken == kept.size()) {
                    rest = new Parser();
                    for (long skipped = 0; skipped < taken; skipped++) {
                        rest.next();
                    }
                }
                waiting = rest == null ? kept.get((int) taken) : rest.next();
                taken++;
            }
            return waiting;
        }

        @Override
        public void close() {
            if (rest != null) {
                rest.close();
            }
        }
    }

    private final class Parser implements AutoCloseable {
        private final Table table;
        private final int[] address;
        private final int[] columns;
        private final Map<String, Integer> byName = new LinkedHashMap<>();
        private long unplaced;
        private @Nullable Mismatch firstUnplaced;

        Parser() {
            Network network = run.network();
            boolean[] needed = {
                run.samples() > 1,
                true,
                network.populations().size() > 1,
                network.neurons() > network.populations().size()
            };
            table = new Table(
                    path,
                    columns(),
                    IntStream.range(0, needed.length)
                            .filter(i -> needed[i])
                            .mapToObj(ADDRESS::get)
                            .toList());
            address = ADDRESS.stream().mapToInt(table::column).toArray();
            columns = Signal.ALL.stream()
                    .mapToInt(signal -> table.column(signal.key()))
                    .toArray();
            network.populations().forEach(population -> byName.put(population.name(), byName.size()));
        }

        @Nullable
        Row next() {
            while (table.next()) {
                int unknown = IntStream.of(address[0], address[1], address[3])
                        .filter(column -> column >= 0 && Readings.isUnknown(table, column))
                        .findFirst()
                        .orElse(-1);
                if (unknown < 0) {
                    return row();
                }
                if (unplaced++ == 0) {
                    firstUnplaced = new Mismatch(
                            new Mismatch.Unplaced(),
                            table.line(),
                            table.columns().get(unknown),
                            OptionalLong.empty(),
                            Mismatch.UNKNOWN,
                            List.of());
                }
            }
            return null;
        }

        private Row row() {
            Integer population = address[2] < 0
                    ? Integer.valueOf(0)
                    : byName.get(
                            table.text(address[2]).startsWith("'")
                                    ? ByteWriter.fromCsvCell(table.text(address[2]))
                                    : table.text(address[2]));
            if (population == null) {
                throw Names.unknown("population", table.text(address[2]), byName.keySet())
                        .at(table.place(address[2]));
            }
            double[] readings = new double[signals.isEmpty() ? 0 : columns.length];
            for (Signal signal : signals) {
                readings[signal.ordinal()] = Readings.read(table, columns[signal.ordinal()]);
            }
            return new Row(
                    index(0, run.samples()),
                    index(1, Limits.STEPS),
                    population,
                    index(3, run.network().populations().get(population).size()),
                    table.line(),
                    readings);
        }

        private int index(int which, int count) {
            return address[which] < 0 ? 0 : (int) table.integer(address[which], new Range(0, count - 1));
        }

        @Override
        public void close() {
            table.close();
        }
    }
}
