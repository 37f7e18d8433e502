package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.trace.TraceRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks a device's answers to unit vectors with a {@link RuleCheck}, and tries other settings on them. The first rows, and the first failing ones, are kept in memory for that. */
public final class VectorSearch implements DeviceCheck {
    private static final int KEPT_ROWS = 50_000;

    /** What it costs to try a hypothesis on one row, in the unit of {@link DiagnosisBudget}. */
    private static final long ROW_COST = 30;

    private final Arithmetic arithmetic;
    private final LoihiVectors source;
    private final RuleCheck check;
    private final List<Register> given;
    private final List<TraceRow> kept = new ArrayList<>();

    public VectorSearch(DeviceFile file, Arithmetic stated) {
        // Only the rows say how long a device's refractory counter is.
        arithmetic = stated.withRoomForRefractory(Limits.REFRACTORY_DELAY);
        source = new LoihiVectors(file, arithmetic);
        check = new RuleCheck(source.rule(), source);
        given = Stream.of(Register.values()).filter(source::gives).toList();
    }

    /** The failing rows come first, since a wrong hypothesis nearly always fails on them. */
    private synchronized List<TraceRow> kept() {
        if (kept.isEmpty()) {
            List<TraceRow> first = new ArrayList<>();
            Predicate<TraceRow> isRight = explains(Hypothesis.none(arithmetic));
            source.read(row -> {
                if (kept.size() < KEPT_ROWS && !isRight.test(row)) {
                    kept.add(row);
                }
                if (row.step() < KEPT_ROWS) {
                    first.add(row);
                }
                return row.step() < KEPT_ROWS || kept.size() < Math.min(KEPT_ROWS, result().mismatches());
            });
            kept.addAll(first);
        }
        return kept;
    }

    /** The rows hold the accumulator after its fit. */
    private static Datapath datapath(Arithmetic arithmetic) {
        return new Datapath(arithmetic.with(Setting.ACC_OVERFLOW, "none"));
    }

    /** A register that the file leaves out takes the default of the datapath's own arithmetic. */
    private UpdateTrace update(TraceRow row, Datapath datapath, Optional<Reset> reset) {
        Registers registers = Registers.of(register -> register == Register.RESET && reset.isPresent()
                ? reset.get().ordinal()
                : source.gives(register)
                        ? row.ports()[LoihiVectors.slot(register)]
                        : register.defaultValue(datapath.arithmetic()).orElseThrow());
        State before = LoihiVectors.state(row);
        return new UpdateTrace(registers, before, datapath.update(registers, before, row.ports()[0]));
    }

    @Override
    public Sifted screen(List<Hypothesis> hypotheses) {
        long[] rows = {0};
        List<Hypothesis> passed = hypotheses.stream()
                .filter(hypothesis -> {
                    Predicate<TraceRow> explains = explains(hypothesis);
                    return kept().stream().allMatch(row -> {
                        rows[0]++;
                        return explains.test(row);
                    });
                })
                .toList();
        return new Sifted(passed, ROW_COST * rows[0]);
    }

    /** Reading a row costs more than trying it, so the hypotheses share one pass. */
    @Override
    public Sifted confirm(List<Hypothesis> screened) {
        Map<Hypothesis, Predicate<TraceRow>> alive = new LinkedHashMap<>();
        screened.forEach(each -> alive.put(each, explains(each)));
        long[] work = {0};
        if (result().checked() > KEPT_ROWS) {
            source.read(row -> {
                work[0] += (long) DiagnosisBudget.CELL_COST
                                * (row.ports().length + source.answered().size())
                        + ROW_COST * alive.size();
                alive.values().removeIf(explains -> !explains.test(row));
                return !alive.isEmpty();
            });
        }
        return new Sifted(List.copyOf(alive.keySet()), work[0]);
    }

    private Predicate<TraceRow> explains(Hypothesis hypothesis) {
        Datapath datapath = datapath(hypothesis.arithmetic());
        Optional<Reset> reset = hypothesis.reset();
        boolean neverResets = reset.equals(Optional.of(Reset.NONE));
        // A design that never resets may still hold v, or go on integrating, so those readings of a held row fit too.
        Hypothesis whileHeld = neverResets ? hypothesis.and(Change.Readback.V_BEFORE_RESET) : hypothesis;
        return row -> (answers(row, hypothesis, update(row, datapath, reset))
                        || (neverResets
                                && LoihiVectors.state(row).ref() > 0
                                && answers(row, whileHeld, update(row, datapath, Optional.empty()))))
                && given.stream()
                        .allMatch(register -> register.range(hypothesis.arithmetic())
                                .contains(row.ports()[LoihiVectors.slot(register)]));
    }

    private boolean answers(TraceRow row, Hypothesis hypothesis, UpdateTrace step) {
        return IntStream.range(0, source.answered().size())
                .allMatch(k -> hypothesis.accepts(source.answered().get(k), row.readings(), k, step));
    }

    @Override
    public RailCoverage rails(Hypothesis hypothesis) {
        Datapath datapath = datapath(hypothesis.arithmetic());
        RailCoverage rails = new RailCoverage(datapath.arithmetic());
        source.read(row -> {
            rails.add(update(row, datapath, Optional.empty()).update());
            return true;
        });
        return rails;
    }

    @Override
    public List<String> patterns() {
        return check.patterns();
    }

    @Override
    public Arithmetic arithmetic() {
        return arithmetic;
    }

    @Override
    public CheckResult result() {
        return check.result();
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
}
