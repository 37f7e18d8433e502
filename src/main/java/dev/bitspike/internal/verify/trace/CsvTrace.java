package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.text.CsvTable;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.DeviceTable;
import dev.bitspike.internal.verify.unit.NoiseKeys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A trace, or the answers to unit vectors, as a table. */
public final class CsvTrace implements TraceSource {
    private static final String STEP = "step";
    private static final String RESET = "reset";

    /** These say which update a row of vectors is, and are not read. */
    public static final List<String> LABELS = List.of("row", "sample", STEP, "population", "neuron");

    private final DeviceFile file;
    private final Netlist netlist;
    private final boolean standsAlone;
    private final List<Port> ports;
    private final List<Netlist.Output> shown;

    /** Whether the file gives the noise generator's key and counter in place of the extension's draw. */
    private final boolean keyed;

    public CsvTrace(DeviceFile file, Netlist netlist, boolean standsAlone) {
        this.file = file;
        this.netlist = netlist;
        this.standsAlone = standsAlone;
        ports = netlist.rule().ports().stream()
                .filter(port -> standsAlone || port.role() != Port.Role.STATE)
                .toList();
        keyed = netlist.has(LoihiRule.DRAW) && header(file).containsAll(NoiseKeys.COLUMNS);
        try (DeviceTable table = open()) {
            shown = netlist.outputs().stream()
                    .filter(output -> table.column(key(column(output))) >= 0)
                    .sorted(Comparator.comparingInt(Netlist.Output::slot))
                    .toList();
        }
        if (shown.isEmpty()) {
            throw new BadInput(name() + ": there is nothing to check. Add a column of the device's outputs: "
                    + String.join(", ", outputColumns()) + ".");
        }
    }

    /** The columns of a file of the extension's vectors; empty for any other file. */
    public static List<String> header(DeviceFile file) {
        try (CsvTable table = CsvTable.inLog(file.path(), NoiseKeys.COLUMNS, NoiseKeys.COLUMNS, Map.of())) {
            return table.columns();
        } catch (BadInput anotherKind) {
            return List.of();
        }
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    private List<String> outputColumns() {
        return netlist.outputs().stream().map(output -> key(column(output))).toList();
    }

    private boolean isKeyed(Port port) {
        return keyed && port.name().equals(LoihiRule.DRAW);
    }

    /** A file may leave out a register that has a default. */
    static boolean hasDefault(Port port) {
        return port.role() == Port.Role.REGISTER && port.initial().isPresent();
    }

    static String takesDefault(Port port) {
        return port.name() + " is " + port.start() + ", its default, since the file does not give it";
    }

    private DeviceTable open() {
        List<String> required = new ArrayList<>(standsAlone ? List.of() : List.of(STEP));
        List<String> optional = new ArrayList<>();
        ports.forEach(port -> (hasDefault(port) ? optional : required)
                .addAll(isKeyed(port) ? NoiseKeys.COLUMNS : List.of(key(port.name()))));
        List<String> columns = Stream.of(
                        required, optional, outputColumns(), standsAlone ? List.<String>of() : List.of(RESET))
                .flatMap(List::stream)
                .toList();
        Map<String, String> aliases =
                new HashMap<>(standsAlone ? Map.of(RESET, LoihiRule.RESET_MODE) : Map.of("reset_i", RESET));
        ports.forEach(port -> aliases.put(key(port.name()) + "_i", key(port.name())));
        netlist.outputs().forEach(output -> aliases.put(key(output.name()) + "_o", key(column(output))));
        aliases.entrySet().removeIf(alias -> columns.contains(alias.getKey()) || !columns.contains(alias.getValue()));
        return new DeviceTable(
                file,
                new DeviceTable.Layout(
                        columns,
                        required,
                        aliases,
                        Stream.concat(outputColumns().stream(), optional.stream())
                                .toList(),
                        LABELS,
                        Map.of()));
    }

    @Override
    public String name() {
        return file.path().toString();
    }

    @Override
    public List<Netlist.Output> shown() {
        return shown;
    }

    @Override
    public boolean standsAlone() {
        return standsAlone;
    }

    @Override
    public Remarks read(Predicate<TraceRow> sink) {
        try (DeviceTable table = open()) {
            int[] portColumns = ports.stream()
                    .mapToInt(port -> table.column(key(port.name())))
                    .toArray();
            int[] outputs = shown.stream()
                    .mapToInt(output -> table.column(key(column(output))))
                    .toArray();
            int stepColumn = standsAlone ? -1 : table.column(STEP);
            int resetColumn = standsAlone ? -1 : table.column(RESET);
            TraceRow last = null;
            for (long index = 0; table.next(); index++) {
                boolean reset = resetColumn >= 0 && table.integer(resetColumn, Range.FLAG) == 1;
                long step = stepColumn < 0 ? index : table.integer(stepColumn, Range.ALL);
                if (last != null && !last.reset() && !reset && step != last.step() + 1) {
                    throw table.error(
                            "step " + step + " follows step " + last.step()
                                    + ". A rule needs the input of every step, in order; to start again, give a row with a reset of 1.");
                }
                last = reset
                        ? TraceRow.ofReset(step, table.line())
                        : new TraceRow(
                                step, table.line(), false, ports(table, portColumns), table.readings(outputs, shown));
                if (!sink.test(last)) {
                    break;
                }
            }
            return new Remarks(
                    table.unread(),
                    ports.stream()
                            .filter(port -> hasDefault(port) && table.column(key(port.name())) < 0)
                            .map(CsvTrace::takesDefault)
                            .toList(),
                    List.of(),
                    standsAlone || resetColumn >= 0
                            ? List.of()
                            : List.of("No row is a reset. If some are, mark them with a 1 in a column named reset."));
        }
    }

    private long[] ports(DeviceTable table, int[] columns) {
        long[] values = new long[columns.length];
        for (int slot = 0; slot < columns.length; slot++) {
            Port port = ports.get(slot);
            values[slot] = columns[slot] >= 0
                    ? table.integer(columns[slot], port.type(), Range.ALL)
                    : hasDefault(port)
                            ? port.start()
                            : NoiseKeys.draw(
                                    NoiseKeys.COLUMNS.stream()
                                            .mapToLong(name -> table.integer(table.column(name), NoiseKeys.WORD))
                                            .toArray(),
                                    0);
            if (!port.type().contains(values[slot])) {
                throw table.error(port.name() + " is " + values[slot] + ", which is outside its type "
                        + RuleTypes.text(port.type()) + " in " + netlist.rule().name()
                        + ". Widen the type, or print the value with its sign.");
            }
        }
        return values;
    }
}
