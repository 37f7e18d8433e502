package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.SignalTally;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.check.PatternFinder;
import dev.bitspike.internal.verify.coverage.Circumstance;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A device's rows against a rule. The file is streamed. */
public final class RuleCheck {
    private final Netlist netlist;
    private final TraceSource source;
    private final int[] slots;

    private final long[] wrongByOutput;
    private final List<Circumstance> untouched;
    private final SignalTally tally;
    private final CheckResult result;
    private @Nullable Mismatch first;
    private long rows;
    private long firstWrongRow = -1;
    private long checked;
    private long mismatches;

    private boolean wrongAtOnce;

    public RuleCheck(Netlist netlist, TraceSource source) {
        this(netlist, source, List.of());
    }

    /** {@code doubts} come from outside the file, such as an assertion that failed in the design, and are added to the evidence. */
    public RuleCheck(Netlist netlist, TraceSource source, List<String> doubts) {
        this.netlist = netlist;
        this.source = source;
        slots = slots(netlist, source);
        wrongByOutput = new long[slots.length];
        untouched = new ArrayList<>(Circumstance.of(Domain.of(netlist)).stream()
                .filter(each -> each.kind() == Circumstance.Kind.OVERFLOW)
                .toList());
        tally = new SignalTally(source.shown().stream().map(source::column).toList());
        TraceSource.Remarks remarks = step(this::judge);
        if (checked == 0) {
            throw new BadInput(source.name() + ": there is nothing to check, since "
                    + (rows == 0 ? "it has no row" : "each row is a reset, or comes before the first answer")
                    + ". Have the device run for longer.");
        }
        Map<String, Long> bySignal = new LinkedHashMap<>();
        IntStream.range(0, slots.length)
                .forEach(k -> bySignal.put(source.column(source.shown().get(k)), wrongByOutput[k]));
        result = new CheckResult(checked, mismatches, bySignal, Optional.ofNullable(first), evidence(remarks, doubts));
    }

    /** The slots of the shown outputs, by name, so that they serve an amended rule too. */
    static int[] slots(Netlist netlist, TraceSource source) {
        return source.shown().stream()
                .mapToInt(output -> netlist.slot(output.name() + (output.isState() ? Rule.PRIME : "")))
                .toArray();
    }

    private Evidence evidence(TraceSource.Remarks remarks, List<String> doubts) {
        EvidenceBuilder evidence =
                tally.addTo(Evidence.of(new Evidence.Span(1, checked, source.standsAlone())), netlist.canFire());
        List<String> hidden = netlist.states().stream()
                .filter(state -> !source.shown().contains(state))
                .map(source::column)
                .toList();
        // A hidden state of a trace shows through the spikes after it. In rows that stand alone it shows nowhere.
        if (!hidden.isEmpty() && source.standsAlone()) {
            evidence.doubt(String.join(", ", hidden) + " not in the file");
        } else if (!hidden.isEmpty()) {
            evidence.leftOut(String.join(", ", hidden) + ", which the device does not show");
        }
        remarks.notes().forEach(evidence::note);
        remarks.hints().stream().filter(hint -> mismatches > 0).forEach(evidence::note);
        remarks.assumptions().forEach(evidence::assumes);
        remarks.doubts().forEach(evidence::doubt);
        doubts.forEach(evidence::doubt);
        Diagnosis.describeRails(untouchedRails())
                .filter(line -> mismatches == 0)
                .ifPresent(evidence::note);
        return evidence.build();
    }

    /** Steps the rule through the rows. The visitor sees each row with the rule's values, and may change the states that the step leads to. */
    private TraceSource.Remarks step(BiConsumer<TraceRow, long[]> visitor) {
        long[] values = netlist.start();
        return LatencyAligner.read(source, netlist.rule().latency(), row -> {
            System.arraycopy(row.ports(), 0, values, 0, row.ports().length);
            visitor.accept(row, row.reset() ? values : netlist.evaluate(values));
            if (row.reset()) {
                netlist.restart(values);
            } else {
                netlist.advance(values);
            }
            return true;
        });
    }

    private void judge(TraceRow row, long[] values) {
        rows++;
        if (row.reset()) {
            return;
        }
        if (!netlist.staysInTypes(values)) {
            throw netlist.leavesType(
                    values, "in " + (source.standsAlone() ? "row " : "step ") + row.step() + " of " + source.name());
        }
        untouched.removeIf(rail -> rail.occurs(values));
        checked += Bits.flag(row.isCompared());
        int wrong = row.firstWrong(values, slots);
        if (wrong >= 0 && mismatches++ == 0) {
            firstWrongRow = rows - 1;
            wrongAtOnce = checked == 1;
            first = mismatch(row, wrong, values);
        }
        for (int k = 0; k < slots.length; k++) {
            wrongByOutput[k] += Bits.flag(row.readings().isWrong(k, values[slots[k]]));
            if (row.readings().isCompared(k)) {
                tally.add(k, values[slots[k]]);
            }
        }
    }

    private Mismatch mismatch(TraceRow row, int index, long[] values) {
        Netlist.Output output = source.shown().get(index);
        int late = source.standsAlone() ? 0 : netlist.rule().latency().of(output.name());
        List<String> working = new ArrayList<>(late == 0 ? List.of() : List.of("this row answers step " + row.step()));
        working.addAll(WorkedStep.lines(netlist, values));
        return new Mismatch(
                source.standsAlone() ? new Mismatch.AtRow(row.step()) : new Mismatch.AtStep(row.step() + late),
                row.lineOf(index),
                source.column(output),
                OptionalLong.of(values[slots[index]]),
                row.readings().show(index),
                working);
    }

    public Netlist netlist() {
        return netlist;
    }

    public TraceSource source() {
        return source;
    }

    public CheckResult result() {
        return result;
    }

    /** The index of the first wrong row, counted from 0 with the reset rows; -1 if all agree. */
    public long firstWrongRow() {
        return firstWrongRow;
    }

    /** Whether the first row that was compared differs. */
    public boolean isWrongAtOnce() {
        return wrongAtOnce;
    }

    /** The overflows that no row causes, such as "x above". */
    public List<String> untouchedRails() {
        return untouched.stream()
                .map(rail -> source.rail(rail.name())
                        .replaceFirst(" overflow$", " above")
                        .replaceFirst(" underflow$", " below"))
                .toList();
    }

    /** Hands over, for each stretch between two resets that has a wrong output, the rule's values in each step up to the first. */
    public void forEachFailingStretch(Consumer<List<long[]>> action) {
        List<long[]> steps = new ArrayList<>();
        boolean[] failed = {false};
        step((row, values) -> {
            if (row.reset()) {
                steps.clear();
                failed[0] = false;
            } else if (!failed[0]) {
                steps.add(values.clone());
                failed[0] = row.firstWrong(values, slots) >= 0;
                if (failed[0]) {
                    action.accept(List.copyOf(steps));
                }
            }
        });
    }

    /** What the failing rows share. Each is worked from the device's own state where it shows that, so that one error does not spoil the rest. */
    public List<String> patterns() {
        List<Netlist.Output> shown = source.shown();
        return PatternFinder.sentences(
                netlist,
                shown.stream()
                        .map(output -> new PatternFinder.ShownOutput(source.column(output), output.slot()))
                        .toList(),
                sink -> step((row, values) -> {
                    if (row.reset()) {
                        return;
                    }
                    sink.add(values, row.readings(), () -> (source.standsAlone() ? "row " : "step ") + row.step());
                    for (int k = 0; k < shown.size(); k++) {
                        if (shown.get(k).isState()
                                && row.readings().isIn(k, shown.get(k).type())) {
                            values[slots[k]] = row.readings().value(k);
                        }
                    }
                }));
    }
}
