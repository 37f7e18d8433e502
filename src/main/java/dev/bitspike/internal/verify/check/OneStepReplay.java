package dev.bitspike.internal.verify.check;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateMonitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works each row of a trace from the device's own row before it and the device's own spikes, so that one error does not make all later rows wrong. */
final class OneStepReplay {
    private OneStepReplay() {}

    static List<String> patterns(Run run, DeviceLog log, BitSet populations) {
        PatternFinder finder = new PatternFinder(Signal::key);
        List<Population> all = run.network().populations();
        boolean hasSpikes = log.signals().contains(Signal.SPIKE);
        try (Simulation simulation = new Simulation(run, Engine.FIXED);
                DeviceLog.RowCursor cursor = log.new RowCursor()) {
            Map<Integer, UpdateMonitor> monitors = UpdateMonitor.of(simulation.network(), populations.stream());
            for (int sample = 0; sample < run.samples(); sample++) {
                simulation.beginSample(sample);
                cursor.until(DeviceLog.time(sample, -1), row -> {});
                Map<Long, DeviceLog.LogRow> previous = new HashMap<>();
                for (int step = 0; step < Math.min(run.steps(), log.steps()); step++) {
                    List<DeviceLog.LogRow> rows = new ArrayList<>();
                    cursor.until(DeviceLog.time(sample, step), rows::add);
                    rows.removeIf(row -> !populations.get(row.population()));
                    List<SpikeMask> fired = all.stream()
                            .map(population -> new SpikeMask(population.size(), 1))
                            .toList();
                    int[] counts = new int[all.size()];
                    for (DeviceLog.LogRow row : rows) {
                        fired.get(row.population()).set(row.neuron(), row.readings()[Signal.SPIKE.ordinal()] == 1);
                        counts[row.population()]++;
                    }
                    monitors.values().forEach(monitor -> monitor.capture(simulation));
                    simulation.advanceFollowing(p -> Optional.of(fired.get(p))
                            .filter(mask -> hasSpikes && counts[p] == all.get(p).size()));
                    for (DeviceLog.LogRow row : rows) {
                        int p = row.population();
                        DeviceLog.LogRow last = previous.put(((long) p << 32) + row.neuron(), row);
                        boolean continues = last != null && last.step() == step - 1 && !simulation.wasCleared(p);
                        UpdateMonitor monitor = requireNonNull(monitors.get(p));
                        State own = monitor.before(simulation, row.neuron());
                        State before = !continues
                                ? own
                                : new State(
                                        carried(log, last, Signal.U, own.u()),
                                        carried(log, last, Signal.V, own.v()),
                                        (int) carried(log, last, Signal.REF, own.ref()));
                        finder.add(
                                monitor.trace(simulation, row.neuron(), before),
                                log.signals(),
                                row.readings(),
                                () -> "line " + row.line());
                    }
                }
            }
        }
        return finder.sentences();
    }

    private static long carried(DeviceLog log, DeviceLog.@Nullable LogRow last, Signal signal, long otherwise) {
        return last != null && log.signals().contains(signal) && Math.abs(last.readings()[signal.ordinal()]) <= 0x1p32
                ? (long) last.readings()[signal.ordinal()]
                : otherwise;
    }
}
