package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.DeviceTable;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.check.Readings;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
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

    /** An excerpt has about so many rows from the start, and as many from a mismatch. */
    private static final int EXCERPT_ROWS = 10_000;

    private static final List<String> ADDRESS = List.of("sample", "step", "population", "neuron");

    /** {@code readings} is by signal. */
    record LogRow(int sample, int step, int population, int neuron, long line, Readings readings) {
        long time() {
            return DeviceLog.time(sample, step);
        }
    }

    private final DeviceFile file;
    private final Run run;
    private final List<Signal> signals = new ArrayList<>();
    /** Every signal that a trace of this network could have. {@link #shown} holds, by population, those that the file has. */
    private final List<Signal> known;

    private final List<List<Signal.ShownState>> shown = new ArrayList<>();
    private final List<String> unread;
    private final List<String> unknownColumns;
    private final BitSet populations = new BitSet();
    private final List<LogRow> kept = new ArrayList<>();
    private long rows;
    private int steps;
    private long unplaced;
    private @Nullable Mismatch firstUnplaced;

    /** The times that an excerpt leaves out between its two parts. {@link #end} is the last time that it covers. */
    private Optional<Range> gap = Optional.empty();

    private long end = Long.MAX_VALUE;

    DeviceLog(DeviceFile file, Run run) {
        this.file = file;
        this.run = run;
        known = Signal.of(run.network()).stream()
                .filter(signal -> signal.index() < Signal.USUAL.size()
                        || !(ADDRESS.contains(signal.key())
                                || file.ignored().stream().anyMatch(signal.key()::equalsIgnoreCase)))
                .toList();
        boolean ordered = true;
        try (Parser parser = new Parser()) {
            known.stream()
                    .filter(signal -> parser.table.column(signal.key()) >= 0)
                    .forEach(signals::add);
            run.network()
                    .populations()
                    .forEach(population -> shown.add(signals.stream()
                            .flatMap(signal -> signal.in(population.integer()).stream())
                            .toList()));

            long time = 0;
            for (LogRow row = parser.next(); row != null; row = parser.next()) {
                ordered &= row.time() >= time;
                time = row.time();
                populations.set(row.population());
                steps = Math.max(steps, row.step() + 1);
                if (rows++ < KEPT_ROWS) {
                    kept.add(row);
                }
            }
            unread = parser.table.unread();
            unknownColumns = parser.table.unknownColumns().stream()
                    .filter(name -> !file.ignored().contains(name))
                    .toList();
            unplaced = parser.unplaced;
            firstUnplaced = parser.firstUnplaced;
        }
        if (!ordered) {
            sortWhole();
        }
    }

    private DeviceLog(DeviceLog whole, long from) {
        file = whole.file;
        run = whole.run;
        unread = whole.unread;
        unknownColumns = whole.unknownColumns;
        known = whole.known;
        signals.addAll(whole.signals);
        shown.addAll(whole.shown);
        try (RowCursor cursor = whole.new RowCursor()) {
            long endOfStart = keepSteps(cursor);
            if (endOfStart < from - 1) {
                gap = Optional.of(new Range(endOfStart + 1, from - 1));
                cursor.until(from - 1, row -> {});
            }
            end = keepSteps(cursor);
        }
        rows = kept.size();
    }

    /** Keeps the next part of an excerpt, in whole steps, and returns the last time that it speaks for. */
    private long keepSteps(RowCursor cursor) {
        int enough = kept.size() + EXCERPT_ROWS;
        LogRow next = cursor.peek();
        for (; next != null && kept.size() < enough; next = cursor.peek()) {
            cursor.until(next.time(), kept::add);
        }
        return next == null ? Long.MAX_VALUE : kept.get(kept.size() - 1).time();
    }

    /** The first steps and those from a time on, in memory. A wrong hypothesis nearly always fails in one of the two. */
    DeviceLog excerpt(long from) {
        return new DeviceLog(this, from);
    }

    boolean isWhole() {
        return gap.isEmpty() && end == Long.MAX_VALUE;
    }

    /** Whether an excerpt has none of the steps from one time to another. */
    boolean leavesOut(long first, long last) {
        return first > end
                || (gap.isPresent() && gap.get().contains(first) && gap.get().contains(last));
    }

    private void sortWhole() {
        Limits.requireHeap(file.path() + ", which is not in order of steps,", 135.0 * (double) rows);
        try (RowCursor cursor = new RowCursor()) {
            List<LogRow> all = new ArrayList<>();
            cursor.until(Long.MAX_VALUE, all::add);
            all.sort(Comparator.comparingLong(LogRow::time));
            kept.clear();
            kept.addAll(all);
        }
    }

    static long time(int sample, long step) {
        return ((long) sample << 32) + step;
    }

    /** The ports of the adapter and the core, and the names in waves.vcd. */
    private Map<String, String> aliases() {
        Map<String, String> aliases = new HashMap<>(
                Map.of("trace_neuron_o", "neuron", "spike_neuron_o", "neuron", "refractory", Signal.REF.key()));
        for (Signal signal : known) {
            aliases.put(signal.key() + "_o", signal.key());
            aliases.put("trace_" + signal.key() + "_o", signal.key());
            aliases.put(signal.nextKey(), signal.key());
        }
        aliases.keySet().removeAll(columns());
        return aliases;
    }

    private List<String> columns() {
        return Stream.concat(ADDRESS.stream(), known.stream().map(Signal::key)).toList();
    }

    /** What it costs to read the file up to a row, in the unit of {@link DiagnosisBudget}. */
    long readingCost(long row) {
        return row <= kept.size() ? 0 : row * DiagnosisBudget.CELL_COST * (ADDRESS.size() + signals.size());
    }

    /** Empty for a spike list. */
    List<Signal> signals() {
        return signals;
    }

    List<Signal.ShownState> shown(int population) {
        return shown.get(population);
    }

    /** The columns and lines that were passed over, in sentences. */
    List<String> unread() {
        return unread;
    }

    /** The unknown columns that the user did not ask to ignore. */
    List<String> unknownColumns() {
        return unknownColumns;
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
    final class RowCursor implements AutoCloseable {
        private long taken;
        private @Nullable LogRow waiting;
        private @Nullable Parser rest;

        /** Hands over the rows up to and including a time. */
        void until(long time, Consumer<LogRow> action) {
            for (LogRow row = peek(); row != null && row.time() <= time; row = peek()) {
                waiting = null;
                action.accept(row);
            }
        }

        private @Nullable LogRow peek() {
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
        private final DeviceTable table;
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
            table = new DeviceTable(
                    file,
                    new DeviceTable.Layout(
                            columns(),
                            IntStream.range(0, needed.length)
                                    .filter(i -> needed[i])
                                    .mapToObj(ADDRESS::get)
                                    .toList(),
                            aliases(),
                            Stream.of(Signal.U, Signal.V, Signal.SPIKE)
                                    .map(Signal::key)
                                    .toList(),
                            List.of(),
                            Map.of("population", cell -> byName.containsKey(ByteWriter.fromCsvCell(cell)))));
            address = ADDRESS.stream().mapToInt(table::column).toArray();
            columns = new int[known.get(known.size() - 1).index() + 1];
            known.forEach(signal -> columns[signal.index()] = table.column(signal.key()));
            network.populations().forEach(population -> byName.put(population.name(), byName.size()));
        }

        @Nullable
        LogRow next() {
            while (table.next()) {
                int unknown = IntStream.of(address[0], address[1], address[3])
                        .filter(column -> column >= 0 && table.isUnknown(column))
                        .findFirst()
                        .orElse(-1);
                if (unknown < 0) {
                    return row();
                }
                if (unplaced++ == 0) {
                    firstUnplaced = new Mismatch(
                            new Mismatch.Unplaced(),
                            table.line(),
                            table.name(unknown),
                            OptionalLong.empty(),
                            Mismatch.UNKNOWN,
                            List.of());
                }
            }
            return null;
        }

        private LogRow row() {
            Integer population =
                    address[2] < 0 ? Integer.valueOf(0) : byName.get(ByteWriter.fromCsvCell(table.text(address[2])));
            if (population == null) {
                throw Names.unknown("population", table.text(address[2]), byName.keySet())
                        .at(table.place(address[2]));
            }
            Readings readings = signals.isEmpty() ? Readings.NONE : new Readings(columns.length);
            for (Signal.ShownState each : shown.get(population)) {
                readings.set(
                        each.signal().index(),
                        table.reading(columns[each.signal().index()], each.type()));
            }
            return new LogRow(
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
