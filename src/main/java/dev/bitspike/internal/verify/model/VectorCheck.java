package dev.bitspike.internal.verify.model;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.SignalTally;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.DeviceTable;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.check.PatternFinder;
import dev.bitspike.internal.verify.check.Readings;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A device's answers to unit vectors. Each row stands alone; the file is streamed, and its first rows are kept for the search. */
public final class VectorCheck implements DeviceCheck {
    private static final int KEPT_ROWS = 50_000;

    /** What it costs to try a hypothesis on one row, in the unit of {@link DiagnosisBudget}. */
    private static final long ROW_COST = 30;

    /** Far past any accumulator, and far enough from 2^63 that no sum wraps. */
    private static final Range ANY_SUM = new Range(-(1L << 53), 1L << 53);

    private static final List<String> STATE = List.of("u", "v", "ref", "acc");

    /** These say which update a row is, and are not read. */
    private static final List<String> LABELS = List.of("row", "sample", "step", "population", "neuron");

    private static final List<Register> REGISTERS = List.of(Register.values());

    /** {@code codes} is by register, and holds only those that the file gives; {@code answers} is by signal. */
    private record VectorRow(long index, long line, long[] codes, State before, long acc, Readings answers) {}

    private final DeviceFile file;
    private final Arithmetic arithmetic;
    private final Netlist rule;
    private final Set<Register> given = EnumSet.noneOf(Register.class);
    private final List<Signal> answered = new ArrayList<>();

    private final List<VectorRow> kept = new ArrayList<>();
    /** A wrong hypothesis nearly always fails on these, so they are tried first. */
    private final List<VectorRow> failing = new ArrayList<>();

    private final CheckResult result;

    public VectorCheck(DeviceFile file, Arithmetic stated) {
        this.file = file;
        Path path = file.path();
        // Only the rows say how long a device's refractory counter is.
        arithmetic = stated.withRoomForRefractory(Limits.REFRACTORY_DELAY);
        rule = LoihiRule.of(arithmetic.with(Setting.ACC_OVERFLOW, "none"), 0);
        try (DeviceTable table = open()) {
            REGISTERS.stream()
                    .filter(register -> table.column(register.key()) >= 0)
                    .forEach(given::add);
            Signal.USUAL.stream()
                    .filter(signal -> table.column(signal.nextKey()) >= 0)
                    .forEach(answered::add);

            if (answered.isEmpty()) {
                throw new BadInput(
                        path
                                + ": there is nothing to check. Add a column of the device's answers: u_next, v_next, ref_next or spike.");
            }
            result = judge(table);
        }
    }

    private DeviceTable open() {
        List<String> inputs = Stream.concat(Names.keys(Register.class).stream(), STATE.stream())
                .toList();
        List<String> answers = Signal.USUAL.stream().map(Signal::nextKey).toList();
        Map<String, String> ports = new HashMap<>();
        inputs.forEach(name -> ports.put(name + "_i", name));
        Signal.USUAL.forEach(signal -> ports.put(signal.key() + "_o", signal.nextKey()));
        return new DeviceTable(
                file,
                new DeviceTable.Layout(
                        Stream.concat(inputs.stream(), answers.stream()).toList(),
                        List.of(Register.VTH_MANT.key()),
                        ports,
                        answers,
                        LABELS,
                        Map.of(Register.RESET.key(), cell -> resetCode(cell) >= 0)));
    }

    /** The code of a reset mode that is given by name; -1 for any other text. */
    private static int resetCode(String cell) {
        return Names.keys(Reset.class).indexOf(cell.toLowerCase(Locale.ROOT));
    }

    private CheckResult judge(DeviceTable table) {
        Datapath datapath = datapath(arithmetic);
        Map<String, Long> bySignal = new LinkedHashMap<>();
        answered.forEach(signal -> bySignal.put(signal.nextKey(), 0L));
        RailCoverage rails = new RailCoverage(datapath.arithmetic());
        SignalTally tally = new SignalTally(List.copyOf(bySignal.keySet()));
        Mismatch first = null;
        long rows = 0;
        long mismatches = 0;
        for (RowReader reader = new RowReader(table); table.next(); rows++) {
            VectorRow row = reader.read(rows);
            UpdateTrace step = work(row, datapath);
            rails.add(step.update());
            boolean differs = false;
            for (Signal signal : answered) {
                tally.add(answered.indexOf(signal), signal.of(step.update()));
                if (row.answers().isWrong(signal.index(), signal.of(step.update()))) {
                    differs = true;
                    bySignal.merge(signal.nextKey(), 1L, Long::sum);
                    first = first != null
                            ? first
                            : new Mismatch(
                                    new Mismatch.AtRow(rows),
                                    row.line(),
                                    signal.nextKey(),
                                    OptionalLong.of(signal.of(step.update())),
                                    row.answers().show(signal.index()),
                                    WorkedStep.lines(rule, values(row, step)));
                }
            }
            if (differs && mismatches++ < KEPT_ROWS) {
                failing.add(row);
            }
            if (rows < KEPT_ROWS) {
                kept.add(row);
            }
        }
        if (rows == 0) {
            throw new BadInput(
                    file.path()
                            + ": there is nothing to check, since no row follows the header. Have the bench write a row for each vector.");
        }
        EvidenceBuilder evidence = tally.addTo(Evidence.of(Evidence.Span.ofRows(rows)), true);
        table.unread().forEach(evidence::note);
        if (mismatches == 0) {
            RailCoverage.describe(rails.untouched()).ifPresent(evidence::note);
        }
        List<String> unanswered = Stream.of(Signal.U, Signal.V, Signal.REF)
                .filter(signal -> !answered.contains(signal))
                .map(Signal::nextKey)
                .toList();
        if (!unanswered.isEmpty()) {
            evidence.doubt(String.join(", ", unanswered) + " not in the file");
        }
        List<String> absent = Stream.concat(Names.keys(Register.class).stream(), STATE.stream())
                .filter(column -> table.column(column) < 0)
                .toList();
        if (!absent.isEmpty()) {
            evidence.assumes("the defaults of " + String.join(", ", absent));
        }
        return new CheckResult(rows, mismatches, bySignal, Optional.ofNullable(first), evidence.build());
    }

    /** The rows hold the accumulator after its fit. */
    private static Datapath datapath(Arithmetic arithmetic) {
        return new Datapath(arithmetic.with(Setting.ACC_OVERFLOW, "none"));
    }

    private UpdateTrace work(VectorRow row, Datapath datapath) {
        return work(row, datapath, Optional.empty());
    }

    private UpdateTrace work(VectorRow row, Datapath datapath, Optional<Reset> reset) {
        Registers registers = Registers.of(register -> register == Register.RESET && reset.isPresent()
                ? reset.get().ordinal()
                : given.contains(register)
                        ? row.codes()[register.ordinal()]
                        : register.defaultValue(datapath.arithmetic()).orElseThrow());
        return UpdateTrace.of(datapath, registers, row.before(), row.acc());
    }

    private boolean allRows(Predicate<VectorRow> test) {
        return kept.stream().allMatch(test) && allLaterRows(test);
    }

    private boolean allLaterRows(Predicate<VectorRow> test) {
        if (result.checked() == kept.size()) {
            return true;
        }
        try (DeviceTable table = open()) {
            RowReader reader = new RowReader(table);
            for (long index = 0; table.next(); index++) {
                if (index >= kept.size() && !test.test(reader.read(index))) {
                    return false;
                }
            }
            return true;
        }
    }

    @Override
    public Sifted screen(List<Hypothesis> hypotheses) {
        long[] rows = {0};
        List<Hypothesis> passed = hypotheses.stream()
                .filter(hypothesis -> {
                    Predicate<VectorRow> explains = explains(hypothesis);
                    Predicate<VectorRow> counted = row -> {
                        rows[0]++;
                        return explains.test(row);
                    };
                    return failing.stream().allMatch(counted) && kept.stream().allMatch(counted);
                })
                .toList();
        return new Sifted(passed, ROW_COST * rows[0]);
    }

    /** Reading a row costs more than trying it, so the hypotheses share one pass. */
    @Override
    public Sifted confirm(List<Hypothesis> screened) {
        record LiveHypothesis(Hypothesis hypothesis, Predicate<VectorRow> explains) {}
        List<LiveHypothesis> alive = new ArrayList<>(screened.stream()
                .map(each -> new LiveHypothesis(each, explains(each)))
                .toList());
        long reading = (long) DiagnosisBudget.CELL_COST * (given.size() + STATE.size() + answered.size());
        long[] work = {0};
        allLaterRows(row -> {
            work[0] += reading + ROW_COST * alive.size();
            alive.removeIf(trial -> !trial.explains().test(row));
            return !alive.isEmpty();
        });
        return new Sifted(alive.stream().map(LiveHypothesis::hypothesis).toList(), work[0]);
    }

    private Predicate<VectorRow> explains(Hypothesis hypothesis) {
        Datapath datapath = datapath(hypothesis.arithmetic());
        Optional<Reset> reset = hypothesis.reset();
        // A design that never resets may still hold v, or go on integrating, so those readings of a held row fit too.
        Hypothesis whileHeld =
                reset.equals(Optional.of(Reset.NONE)) ? hypothesis.and(Change.Readback.V_BEFORE_RESET) : hypothesis;
        return row -> (answers(row, hypothesis, work(row, datapath, reset))
                        || (row.before().ref() > 0
                                && reset.equals(Optional.of(Reset.NONE))
                                && answers(row, whileHeld, work(row, datapath))))
                && given.stream()
                        .allMatch(register ->
                                register.range(hypothesis.arithmetic()).contains(row.codes()[register.ordinal()]));
    }

    private boolean answers(VectorRow row, Hypothesis hypothesis, UpdateTrace step) {
        return answered.stream().allMatch(signal -> hypothesis.accepts(signal, row.answers(), step));
    }

    @Override
    public RailCoverage rails(Hypothesis hypothesis) {
        Datapath datapath = datapath(hypothesis.arithmetic());
        RailCoverage rails = new RailCoverage(datapath.arithmetic());
        allRows(row -> {
            rails.add(work(row, datapath).update());
            return true;
        });
        return rails;
    }

    @Override
    public List<String> patterns() {
        Datapath datapath = datapath(arithmetic);
        return PatternFinder.sentences(
                rule,
                answered.stream()
                        .map(signal -> new PatternFinder.ShownOutput(
                                signal.nextKey(),
                                rule.slot(signal.equals(Signal.SPIKE) ? Rule.SPIKE : signal.key() + Rule.PRIME)))
                        .toList(),
                sink -> allRows(row -> {
                    sink.add(
                            values(row, work(row, datapath)),
                            Signal.pick(row.answers(), answered),
                            () -> "row " + row.index());
                    return true;
                }));
    }

    /** The row as a step of the rule. */
    private long[] values(VectorRow row, UpdateTrace step) {
        long[] values = rule.start();
        REGISTERS.forEach(register ->
                values[rule.slot(LoihiRule.name(register))] = step.registers().get(register));
        long[] others = {row.before().u(), row.before().v(), row.before().ref(), row.acc()};
        IntStream.range(0, others.length).forEach(k -> values[rule.slot(STATE.get(k))] = others[k]);
        return rule.evaluate(values);
    }

    @Override
    public Arithmetic arithmetic() {
        return arithmetic;
    }

    @Override
    public CheckResult result() {
        return result;
    }

    @Override
    public List<Change> otherChanges() {
        return Stream.<Change>concat(
                        Stream.of(Reset.values()).map(Change.OfReset::new), Stream.of(Change.Readback.values()))
                .toList();
    }

    @Override
    public boolean isCheap() {
        return true;
    }

    private final class RowReader {
        private final DeviceTable table;
        private final int[] registers;
        private final int[] state;
        private final int[] answers;
        private final List<Range> ranges =
                REGISTERS.stream().map(register -> register.range(arithmetic)).toList();

        RowReader(DeviceTable table) {
            this.table = table;
            registers = REGISTERS.stream()
                    .mapToInt(register -> table.column(register.key()))
                    .toArray();
            state = STATE.stream().mapToInt(table::column).toArray();
            answers = Signal.USUAL.stream()
                    .mapToInt(signal -> table.column(signal.nextKey()))
                    .toArray();
        }

        VectorRow read(long index) {
            long[] codes = new long[registers.length];
            for (Register register : given) {
                int column = registers[register.ordinal()];
                int mode = register == Register.RESET ? resetCode(table.text(column)) : -1;
                codes[register.ordinal()] = mode >= 0 ? mode : table.integer(column, ranges.get(register.ordinal()));
            }
            if (given.contains(Register.V_MIN)
                    && given.contains(Register.V_MAX)
                    && codes[Register.V_MIN.ordinal()] > codes[Register.V_MAX.ordinal()]) {
                throw table.error("v_min is above v_max. Swap them.");
            }
            Readings readings = new Readings(answers.length);
            for (Signal signal : answered) {
                readings.set(signal.index(), table.reading(answers[signal.index()], signal.word(arithmetic)));
            }
            State before = new State(
                    cell(0, arithmetic.uWord().values()),
                    cell(1, arithmetic.vWord().values()),
                    (int) cell(2, new Range(0, 1L << arithmetic.refractoryBits())));
            Word word = arithmetic.accWord();
            long acc = state[3] < 0
                    ? 0
                    : table.integer(state[3], word.overflow() == Overflow.NONE ? word.rails() : word.values(), ANY_SUM);
            return new VectorRow(index, table.line(), codes, before, acc, readings);
        }

        private long cell(int which, Range range) {
            return state[which] < 0 ? 0 : table.integer(state[which], range);
        }
    }
}
