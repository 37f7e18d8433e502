package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.PatternFinder;
import dev.bitspike.internal.verify.check.Readings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Computes each row of a population's trace from the device's own previous row and spikes, so that one error does not make all later rows wrong. */
record OneStepReplay(Run run, DeviceLog log, int population) {
    List<String> patterns() {
        UpdateRecorder recorder = new UpdateRecorder(run.network(), population);
        List<Signal.ShownState> shown = log.shown(population).stream()
                .filter(each -> each.output(recorder.netlist()).isPresent())
                .toList();
        List<Signal> signals = shown.stream().map(Signal.ShownState::signal).toList();
        List<Netlist.Output> outputs = shown.stream()
                .flatMap(each -> each.output(recorder.netlist()).stream())
                .toList();
        return PatternFinder.sentences(
                recorder.netlist(),
                IntStream.range(0, signals.size())
                        .mapToObj(k -> new PatternFinder.ShownOutput(
                                signals.get(k).key(), outputs.get(k).slot()))
                        .toList(),
                sink -> replay(recorder, signals, outputs, sink));
    }

    private void replay(
            UpdateRecorder recorder, List<Signal> signals, List<Netlist.Output> outputs, PatternFinder.RowSink sink) {
        try (Simulation simulation = new Simulation(run, Engine.FIXED);
                DeviceLog.RowCursor cursor = log.new RowCursor()) {
            for (int sample = 0; sample < run.samples(); sample++) {
                simulation.beginSample(sample);
                cursor.until(DeviceLog.time(sample, -1), row -> {});
                Map<Integer, DeviceLog.LogRow> previous = new HashMap<>();
                for (int step = 0; step < Math.min(run.steps(), log.steps()); step++) {
                    List<DeviceLog.LogRow> rows = new ArrayList<>();
                    cursor.until(DeviceLog.time(sample, step), rows::add);
                    recorder.remember(simulation);
                    simulation.advanceFollowing(p -> fired(rows, p));
                    rows.removeIf(row -> row.population() != population);
                    for (DeviceLog.LogRow row : rows) {
                        long[] values = recorder.row(simulation, row.neuron());
                        DeviceLog.LogRow last = previous.put(row.neuron(), row);
                        if (last != null && last.step() == step - 1 && !simulation.wasCleared(population)) {
                            carry(Signal.pick(last.readings(), signals), outputs, values);
                        }
                        sink.add(
                                recorder.netlist().evaluate(values),
                                Signal.pick(row.readings(), signals),
                                () -> "line " + row.line());
                    }
                }
            }
        }
    }

    private static void carry(Readings last, List<Netlist.Output> outputs, long[] values) {
        for (int k = 0; k < outputs.size(); k++) {
            if (outputs.get(k).isState() && last.isIn(k, outputs.get(k).type())) {
                values[outputs.get(k).port()] = last.value(k);
            }
        }
    }

    /** The device's spikes, if it shows them for every neuron and they carry no values. */
    private Optional<ForcedSpikes> fired(List<DeviceLog.LogRow> rows, int index) {
        Population whole = run.network().populations().get(index);
        List<DeviceLog.LogRow> own =
                rows.stream().filter(row -> row.population() == index).toList();
        if (!log.signals().contains(Signal.SPIKE)
                || own.size() != whole.size()
                || !whole.neurons().spikeType().equals(Range.FLAG)) {
            return Optional.empty();
        }
        SpikeMask mask = new SpikeMask(whole.size(), 1);
        own.forEach(row -> mask.set(row.neuron(), !row.readings().isWrong(Signal.SPIKE.index(), 1)));
        return Optional.of(new ForcedSpikes(mask));
    }
}
