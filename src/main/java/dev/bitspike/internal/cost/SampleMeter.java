package dev.bitspike.internal.cost;

import dev.bitspike.internal.rtlcore.Traffic;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/** Follows one sample of a simulation, and hands on the cost of each step. */
final class SampleMeter {
    /** Long ranges are cut to this, so that threads can share them evenly. */
    private static final int PIECE = 4096;

    private record Piece(int range, IdleCounter counter) {}

    private final Simulation simulation;
    private final Meter meter;
    private final Scan[] scans;
    private final int[] idle;

    SampleMeter(CostPlan plan, Simulation simulation) {
        this.simulation = simulation;
        meter = new Meter(plan, Traffic.of(simulation));
        idle = new int[plan.neuronRanges.size()];
        Map<Integer, List<Piece>> byPopulation = new TreeMap<>();
        for (int z = 0; z < idle.length; z++) {
            CostPlan.NeuronRange range = plan.neuronRanges.get(z);
            // Nothing says when a rule has no work to do, so its neurons are always active.

            for (int at = 0; range.bank().isPresent() && at < range.ranges().length; at += 2) {
                for (int from = range.ranges()[at], to = range.ranges()[at + 1]; from < to; from += PIECE) {
                    IdleCounter counter = new IdleCounter(
                            simulation, range.population(), range.bank().get(), from, Math.min(to, from + PIECE));
                    if (counter.canIdle()) {
                        byPopulation
                                .computeIfAbsent(range.population(), population -> new ArrayList<>())
                                .add(new Piece(z, counter));
                    }
                }
            }
        }
        scans = byPopulation.entrySet().stream()
                .map(entry -> new Scan(entry.getKey(), entry.getValue()))
                .toArray(Scan[]::new);
    }

    /** Counts one population's idle neurons on the threads that updated them, whose caches hold them. */
    private final class Scan implements IntConsumer {
        private final int population;
        private final int parts;
        private final Piece[] pieces;
        private final int[] found;

        Scan(int population, List<Piece> pieces) {
            this.population = population;
            this.pieces = pieces.toArray(Piece[]::new);
            parts = simulation.parts(population);
            found = new int[pieces.size()];
        }

        void addIdle() {
            simulation.share(population, this);
            for (int i = 0; i < pieces.length; i++) {
                idle[pieces[i].range()] += found[i];
            }
        }

        @Override
        public void accept(int part) {
            boolean cleared = simulation.wasCleared(population);
            int share = (pieces.length + parts - 1) / parts;
            for (int i = part * share; i < Math.min(pieces.length, (part + 1) * share); i++) {
                if (cleared) {
                    pieces[i].counter().clear();
                }
                found[i] = pieces[i].counter().count();
            }
        }
    }

    StepCost step() {
        Arrays.fill(idle, 0);
        for (Scan scan : scans) {
            scan.addIdle();
        }
        StepCost cost = meter.step(idle);
        cost.sample = simulation.sample();
        cost.step = simulation.step();
        return cost;
    }

    CostTotals close() {
        return meter.close();
    }
}
