package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.DeviceTable;
import dev.bitspike.internal.verify.trace.CsvTrace;
import dev.bitspike.internal.verify.trace.TraceRow;
import dev.bitspike.internal.verify.trace.TraceSource;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A device's answers to the unit vectors of Loihi's neuron. Unlike those of a rule, they may leave out any column but the threshold. */
final class LoihiVectors implements TraceSource {
    /** Far past any accumulator, and far enough from 2^63 that no sum wraps. */
    private static final Range ANY_SUM = new Range(-(1L << 53), 1L << 53);

    /** The columns of the rule's ports, by slot. */
    private static final List<String> PORTS = Stream.of(
                    List.of("acc"), Names.keys(Register.class), List.of("u", "v", "ref"))
            .flatMap(List::stream)
            .toList();

    private final DeviceFile file;
    private final Word accumulator;
    private final Netlist rule;
    private final int[] columns;
    private final List<Signal> answered;

    LoihiVectors(DeviceFile file, Arithmetic arithmetic) {
        this.file = file;
        accumulator = arithmetic.accWord();
        // The rows hold the accumulator after its fit.
        rule = LoihiRule.of(arithmetic.with(Setting.ACC_OVERFLOW, "none"), 0);
        try (DeviceTable table = open()) {
            columns = PORTS.stream().mapToInt(table::column).toArray();
            answered = Signal.USUAL.stream()
                    .filter(signal -> table.column(signal.nextKey()) >= 0)
                    .toList();
        }
        if (answered.isEmpty()) {
            throw new BadInput(
                    name()
                            + ": there is nothing to check. Add a column of the device's answers: u_next, v_next, ref_next or spike.");
        }
    }

    private DeviceTable open() {
        List<String> answers = Signal.USUAL.stream().map(Signal::nextKey).toList();
        Map<String, String> aliases = new HashMap<>();
        PORTS.forEach(name -> aliases.put(name + "_i", name));
        Signal.USUAL.forEach(signal -> aliases.put(signal.key() + "_o", signal.nextKey()));
        return new DeviceTable(
                file,
                new DeviceTable.Layout(
                        Stream.concat(PORTS.stream(), answers.stream()).toList(),
                        List.of(Register.VTH_MANT.key()),
                        aliases,
                        answers,
                        CsvTrace.LABELS,
                        Map.of(Register.RESET.key(), cell -> resetCode(cell) >= 0)));
    }

    /** The code of a reset mode that is given by name; -1 for any other text. */
    private static int resetCode(String cell) {
        return Names.keys(Reset.class).indexOf(cell.toLowerCase(Locale.ROOT));
    }

    static int slot(Register register) {
        return 1 + register.ordinal();
    }

    static State state(TraceRow row) {
        int u = PORTS.size() - 3;
        return new State(row.ports()[u], row.ports()[u + 1], (int) row.ports()[u + 2]);
    }

    Netlist rule() {
        return rule;
    }

    boolean gives(Register register) {
        return columns[slot(register)] >= 0;
    }

    /** In the order of a row's readings. */
    List<Signal> answered() {
        return answered;
    }

    @Override
    public String name() {
        return file.path().toString();
    }

    @Override
    public List<Netlist.Output> shown() {
        return answered.stream()
                .flatMap(signal ->
                        rule.outputs().stream().filter(output -> output.name().equals(signal.name())))
                .toList();
    }

    @Override
    public boolean standsAlone() {
        return true;
    }

    @Override
    public String rail(String name) {
        return name.replace("u'", "u").replace("v_fit", "v");
    }

    @Override
    public Remarks read(Predicate<TraceRow> sink) {
        try (DeviceTable table = open()) {
            int[] answers = answered.stream()
                    .mapToInt(signal -> table.column(signal.nextKey()))
                    .toArray();
            List<Netlist.Output> shown = shown();
            boolean wanted = true;
            for (long index = 0; wanted && table.next(); index++) {
                long[] ports = IntStream.range(0, columns.length)
                        .mapToLong(slot -> port(table, slot))
                        .toArray();
                if (gives(Register.V_MIN)
                        && gives(Register.V_MAX)
                        && ports[slot(Register.V_MIN)] > ports[slot(Register.V_MAX)]) {
                    throw table.error("v_min is above v_max. Swap them.");
                }
                wanted = sink.test(new TraceRow(index, table.line(), false, ports, table.readings(answers, shown)));
            }
            String absent =
                    PORTS.stream().filter(name -> table.column(name) < 0).collect(Collectors.joining(", "));
            return new Remarks(
                    table.unread(),
                    absent.isEmpty() ? List.of() : List.of("the defaults of " + absent),
                    List.of(),
                    List.of());
        }
    }

    private long port(DeviceTable table, int slot) {
        int column = columns[slot];
        if (column < 0) {
            return rule.port(slot).start();
        }
        if (slot == 0) {
            return table.integer(
                    column,
                    accumulator.overflow() == Overflow.NONE ? accumulator.rails() : accumulator.values(),
                    ANY_SUM);
        }
        int mode = slot == slot(Register.RESET) ? resetCode(table.text(column)) : -1;
        Range type = rule.port(slot).type();
        // A register write can leave the counter one above its word.
        return mode >= 0 ? mode : table.integer(column, slot == PORTS.size() - 1 ? new Range(0, type.max() + 1) : type);
    }
}
