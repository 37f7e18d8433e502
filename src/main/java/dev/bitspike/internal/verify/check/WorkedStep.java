package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateMonitor;
import java.util.List;

/** The arithmetic of any one update of a run, worked out line by line. */
public final class WorkedStep {
    private WorkedStep() {}

    /** The run must be register-level. */
    public static List<String> of(Run run, int sample, int step, int population, int neuron) {
        try (Simulation simulation = new Simulation(run, Engine.FIXED)) {
            simulation.beginSample(sample);
            while (simulation.step() < step - 1) {
                simulation.advance();
            }
            UpdateMonitor monitor = new UpdateMonitor(run.network(), population);
            monitor.capture(simulation);
            simulation.advance();
            return monitor.trace(simulation, neuron).lines();
        }
    }
}
