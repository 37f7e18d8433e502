package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.mutation.MutatedStep;
import dev.bitspike.internal.verify.mutation.ValueSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows around a first mismatch, held in memory, on which amendments are tried at speed. An instance serves one thread. */
final class TraceExcerpt implements TraceSource {
    /** So many rows are kept before the mismatch, and as many after it. */
    private static final int REACH = 20_000;

    private final Netlist netlist;
    private final TraceSource whole;
    private final int[] slots;
    private final List<TraceRow> rows = new ArrayList<>();
    private final Map<Latency, List<TraceRow[]>> byLatency = new HashMap<>();
    private final MutatedStep mutated;
    private final Netlist.Output[] states;
    private final long[] values;

    /** The rule's own values at the first row, if that does not follow a reset. */
    private final long @Nullable [] resumed;

    private long work;

    TraceExcerpt(RuleCheck check) {
        netlist = check.netlist();
        whole = check.source();
        slots = RuleCheck.slots(netlist, whole);
        mutated = new MutatedStep(netlist);
        states = netlist.states().toArray(Netlist.Output[]::new);
        values = netlist.start();
        long[] index = {0};
        whole.read(row -> {
            if (index[0]++ >= check.firstWrongRow() - REACH) {
                return rows.add(row) && rows.size() < 2 * REACH;
            }
            System.arraycopy(row.ports(), 0, values, 0, row.ports().length);
            netlist.advance(netlist.evaluate(values));
            if (row.reset()) {
                netlist.restart(values);
            }
            return true;
        });
        resumed = check.firstWrongRow() > REACH ? values.clone() : null;
    }

    @Override
    public String name() {
        return whole.name();
    }

    @Override
    public List<Netlist.Output> shown() {
        return whole.shown();
    }

    @Override
    public boolean standsAlone() {
        return whole.standsAlone();
    }

    @Override
    public Remarks read(Predicate<TraceRow> sink) {
        for (int i = 0; i < rows.size() && sink.test(rows.get(i)); i++) {
            work++;
        }
        return Remarks.NONE;
    }

    /** The terms worked out so far, as a measure of effort that does not depend on the machine. */
    long work() {
        return work * netlist.size();
    }

    /** How many rows a latency leaves to compare. */
    long compared(Latency latency) {
        return stretches(latency).stream()
                .flatMap(Arrays::stream)
                .filter(TraceRow::isCompared)
                .count();
    }

    /** The rows from one reset to the next, those that the stated rule fails soonest first, since a wrong amendment nearly always fails there too. */
    private List<TraceRow[]> stretches(Latency latency) {
        return byLatency.computeIfAbsent(latency, key -> {
            List<List<TraceRow>> all = new ArrayList<>(List.of(new ArrayList<>()));
            LatencyAligner.read(this, latency, row -> {
                if (row.reset() || standsAlone()) {
                    all.add(new ArrayList<>());
                }
                return row.reset() || all.get(all.size() - 1).add(row);
            });
            record Ranked(TraceRow[] rows, long reached) {}
            return all.stream()
                    .filter(stretch -> !stretch.isEmpty())
                    .map(stretch -> stretch.toArray(TraceRow[]::new))
                    .map(stretch -> new Ranked(
                            stretch,
                            run(netlist.start(), new Mutant[0], List.<TraceRow[]>of(stretch))
                                    .reached()))
                    .sorted(Comparator.comparingLong(Ranked::reached))
                    .map(Ranked::rows)
                    .toList();
        });
    }

    ValueSearch.Probe run(Amendment amendment) {
        return run(start(amendment), amendment.mutants().toArray(Mutant[]::new), stretches(amendment.latency()));
    }

    /** A function that runs the amendment with a given value in one more slot: a constant, or a state's initial value. */
    LongFunction<ValueSearch.Probe> varying(Amendment base, int slot) {
        long[] start = start(base);
        Mutant[] mutants = base.mutants().toArray(Mutant[]::new);
        List<TraceRow[]> stretches = stretches(base.latency());
        return value -> {
            start[slot] = value;
            return run(start, mutants, stretches);
        };
    }

    private long[] start(Amendment amendment) {
        long[] start = netlist.start();
        amendment.values().forEach((slot, value) -> start[slot] = value);
        return start;
    }

    private ValueSearch.Probe run(long[] start, Mutant[] mutants, List<TraceRow[]> stretches) {
        System.arraycopy(start, 0, values, 0, start.length);
        long reached = 0;
        for (TraceRow[] stretch : stretches) {
            long[] from = resumed != null && stretch[0].ports() == rows.get(0).ports() ? resumed : start;
            for (Netlist.Output state : states) {
                values[state.port()] = from[state.port()];
            }
            for (TraceRow row : stretch) {
                work++;
                System.arraycopy(row.ports(), 0, values, 0, row.ports().length);
                mutated.evaluate(values, mutants);
                int wrong = row.firstWrong(values, slots);
                if (wrong >= 0) {
                    return new ValueSearch.Probe(
                            reached,
                            row.readings().isKnown(wrong) && row.readings().value(wrong) < values[slots[wrong]]
                                    ? 1
                                    : -1);
                }
                reached++;
                netlist.advance(values);
            }
        }
        return ValueSearch.Probe.FITS;
    }
}
