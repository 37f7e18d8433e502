package dev.bitspike.internal.verify.settings;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.check.Readings;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.ValueSearch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One run of the model under a hypothesis, held against a device's log step by step. */
final class Replay {
    /** A difference, before its arithmetic is worked out. */
    record Difference(
            int sample,
            int step,
            int population,
            int neuron,
            long line,
            Optional<Signal> signal,
            long expected,
            String actual) {
        boolean isBefore(Difference other) {
            return population != other.population ? population < other.population : neuron < other.neuron;
        }
    }

    /** Costs in the unit of {@link DiagnosisBudget}: of a population's step without its neurons, of one update, and of comparing one row. */
    private static final long STEP_COST = 40;

    private static final long UPDATE_COST = 4;
    private static final long ROW_COST = 20;

    /** The cost of a step assumes that it reads one in this many of the weights. */
    private static final long WEIGHTS_PER_EVENT = 32;

    private final DeviceLog log;
    private final BitSet populations;
    private final Hypothesis hypothesis;
    private final boolean wantsEveryRow;
    private final Map<String, Long> bySignal = new LinkedHashMap<>();
    private @Nullable Difference first;
    private long checked;
    private long mismatches;
    private long rowsUsed;
    private long rowsLeftOut;
    private long simulated;

    /** By signal: the values that were compared, and whether any was not 0. */
    private final long[] compared;

    private final BitSet active = new BitSet();

    /** By population: the updates that the file speaks for, and the model's spikes in them. */
    private final long[] updates;

    private final long[] spikes;

    Replay(DeviceLog log, BitSet populations, Hypothesis hypothesis, boolean wantsEveryRow) {
        updates = new long[populations.length()];
        spikes = new long[populations.length()];
        compared = new long[log.signals().stream().mapToInt(Signal::index).max().orElse(0) + 1];
        this.log = log;
        this.populations = populations;
        this.hypothesis = hypothesis;
        this.wantsEveryRow = wantsEveryRow;
        log.signals().forEach(signal -> bySignal.put(signal.key(), 0L));
    }

    Replay run(Run run, boolean stopsAtFirst, Observer progress) {
        int shift = hypothesis.timeShift();
        List<Population> all = run.network().populations();
        long weights = run.network().connections().stream()
                .mapToLong(Connection::storedWeights)
                .sum();
        long stepCost = STEP_COST * all.size() + UPDATE_COST * run.network().neurons() + weights / WEIGHTS_PER_EVENT;
        simulated += stepCost + weights;
        BitSet[] reported = all.stream().map(population -> new BitSet()).toArray(BitSet[]::new);
        try (Simulation simulation = new Simulation(run, Engine.FIXED);
                DeviceLog.RowCursor cursor = log.new RowCursor()) {
            Map<Integer, UpdateRecorder> recorders = populations.stream()
                    .filter(p -> hypothesis.readsBack())
                    .boxed()
                    .collect(Collectors.toMap(p -> p, p -> new UpdateRecorder(run.network(), p)));
            for (int sample = 0; sample < run.samples(); sample++) {
                if (log.leavesOut(DeviceLog.time(sample, 0), DeviceLog.time(sample, run.steps() - 1L))) {
                    continue;
                }
                simulation.beginSample(sample);
                cursor.until(DeviceLog.time(sample, -1), row -> {});
                // A late device cannot have fired before the model's first step.
                cursor.until(
                        DeviceLog.time(sample, shift - 1L),
                        row -> mismatches += log.signals().isEmpty() && populations.get(row.population()) ? 1 : 0);
                for (long shown = shift; shown < run.steps(); shown++) {
                    long time = DeviceLog.time(sample, shown);
                    if ((stopsAtFirst && mismatches > 0) || log.leavesOut(time, Long.MAX_VALUE)) {
                        return this;
                    }
                    recorders.values().forEach(recorder -> recorder.remember(simulation));
                    simulation.advance();
                    progress.step(simulation);
                    simulated += stepCost;
                    if (shown >= 0 && !log.leavesOut(time, time)) {
                        cursor.until(time, row -> compare(simulation, recorders, row, reported[row.population()]));
                        for (int p = populations.nextSetBit(0); p >= 0; p = populations.nextSetBit(p + 1)) {
                            findAbsent(simulation, p, reported[p]);
                        }
                    }
                }
            }
        }
        return this;
    }

    private void compare(
            Simulation simulation, Map<Integer, UpdateRecorder> recorders, DeviceLog.LogRow row, BitSet reported) {
        int p = row.population();
        int i = row.neuron();
        if (!populations.get(p)) {
            return;
        }
        IntegerState state = simulation.integerState(p);
        boolean fired = state.spikes().get(i);
        boolean differs = log.signals().isEmpty() && (!fired || reported.get(i));
        if (differs) {
            note(
                    "extra spikes",
                    new Difference(
                            row.sample(),
                            simulation.step(),
                            p,
                            i,
                            row.line(),
                            Optional.of(Signal.SPIKE),
                            fired ? 1 : 0,
                            fired ? "2" : "1"));
        }
        for (Signal.ShownState shown : log.shown(p)) {
            Signal signal = shown.signal();
            Readings reading = row.readings();
            long expected = shown.of(state, i);
            compared[signal.index()]++;
            if (expected != 0) {
                active.set(signal.index());
            }
            UpdateTrace reworked = recorders.isEmpty() || !signal.equals(Signal.V)
                    ? null
                    : requireNonNull(recorders.get(p)).trace(simulation, i).orElse(null);
            if (!(reworked != null
                    ? hypothesis.accepts(signal, reading, signal.index(), reworked)
                    : hypothesis.shows(signal, expected, reading, signal.index()))) {
                differs = true;
                note(
                        signal.key(),
                        new Difference(
                                row.sample(),
                                simulation.step(),
                                p,
                                i,
                                row.line(),
                                Optional.of(signal),
                                expected,
                                reading.show(signal.index())));
            }
        }
        reported.set(i);
        rowsUsed++;
        if (!log.signals().isEmpty()) {
            checked++;
            updates[p]++;
            spikes[p] += Bits.flag(fired);
        }
        mismatches += differs ? 1 : 0;
    }

    private void findAbsent(Simulation simulation, int p, BitSet reported) {
        int size = simulation.network().populations().get(p).size();
        if (log.signals().isEmpty()) {
            checked += size;
            Events fired = simulation.spikes(p);
            updates[p] += size;
            spikes[p] += fired.count();
            for (int event = 0; event < fired.count(); event++) {
                if (!reported.get(fired.index(event))) {
                    mismatches++;
                    note(
                            "missed spikes",
                            new Difference(
                                    simulation.sample(),
                                    simulation.step(),
                                    p,
                                    fired.index(event),
                                    0,
                                    Optional.of(Signal.SPIKE),
                                    1,
                                    "0"));
                }
            }
        }
        for (int i = reported.nextClearBit(0);
                wantsEveryRow && !log.signals().isEmpty() && i < size;
                i = reported.nextClearBit(i + 1)) {
            checked++;
            mismatches++;
            note(
                    RunCheck.MISSING_ROWS,
                    new Difference(
                            simulation.sample(), simulation.step(), p, i, 0, Optional.empty(), 0, Mismatch.MISSING));
        }
        if (!wantsEveryRow && !log.signals().isEmpty()) {
            rowsLeftOut += size - reported.cardinality();
        }
        reported.clear();
    }

    private void note(String kind, Difference difference) {
        bySignal.merge(kind, 1L, Long::sum);
        if (first == null
                || (first.sample() == difference.sample()
                        && first.step() == difference.step()
                        && difference.isBefore(first))) {
            first = difference;
        }
    }

    /** How far the run came, and which way it was then wrong. */
    ValueSearch.Probe probe() {
        return first == null
                ? ValueSearch.Probe.FITS
                : new ValueSearch.Probe(
                        DeviceLog.time(first.sample(), first.step()),
                        Decimals.parse(first.actual()) < (double) first.expected() ? 1 : -1);
    }

    /** In the unit of {@link DiagnosisBudget}. */
    long work() {
        return simulated + ROW_COST * rowsUsed + log.readingCost(rowsUsed);
    }

    long checked() {
        return checked;
    }

    long mismatches() {
        return mismatches;
    }

    long rowsUsed() {
        return rowsUsed;
    }

    /** The updates that a partial trace has no row for. */
    long rowsLeftOut() {
        return rowsLeftOut;
    }

    /** Adds the signals and the populations that were compared. */
    void addTo(EvidenceBuilder evidence, Network network) {
        long values = Arrays.stream(updates).sum();
        if (log.signals().isEmpty()) {
            evidence.compared(Signal.SPIKE.key(), values, Arrays.stream(spikes).sum() > 0);
        }
        log.signals()
                .forEach(signal ->
                        evidence.compared(signal.key(), compared[signal.index()], active.get(signal.index())));
        populations.stream().forEach(p -> {
            Population population = network.populations().get(p);
            evidence.population(population.name());
            if (population.canFire()) {
                evidence.firing(population.name(), spikes[p], updates[p]);
            }
        });
    }

    Map<String, Long> bySignal() {
        return bySignal;
    }

    Optional<Difference> first() {
        return Optional.ofNullable(first);
    }
}
