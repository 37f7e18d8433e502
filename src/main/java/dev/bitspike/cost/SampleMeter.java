package dev.bitspike.cost;

import dev.bitspike.core.Traffic;
import dev.bitspike.sim.Simulation;
import java.util.stream.IntStream;

/** Follows one sample of a simulation, and hands on the cost of each step. */
final class SampleMeter {
    private final Simulation simulation;
    private final Meter meter;
    private final int[] populationOf;
    private final IdleCounter[][] counters;
    private final int[] idle;

    SampleMeter(Plan plan, Simulation simulation) {
        this.simulation = simulation;
        meter = new Meter(plan, Traffic.of(simulation));
        populationOf = plan.zones.stream().mapToInt(Plan.Zone::population).toArray();
        counters = plan.zones.stream()
                .map(zone -> IntStream.range(0, zone.ranges().length / 2)
                        .mapToObj(i -> new IdleCounter(
                                simulation, zone.population(), zone.ranges()[2 * i], zone.ranges()[2 * i + 1]))
                        .toArray(IdleCounter[]::new))
                .toArray(IdleCounter[][]::new);
        idle = new int[counters.length];
    }

    StepCost step() {
        for (int zone = 0; zone < idle.length; zone++) {
            boolean cleared = simulation.wasCleared(populationOf[zone]);
            idle[zone] = 0;
            for (IdleCounter counter : counters[zone]) {
                if (cleared) {
                    counter.clear();
                }
                idle[zone] += counter.count();
            }
        }
        StepCost cost = meter.step(idle);
        cost.sample = simulation.sample();
        cost.step = simulation.step();
        return cost;
    }

    Ledger close() {
        return meter.close();
    }
}
