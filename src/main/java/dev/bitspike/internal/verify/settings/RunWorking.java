package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import java.util.ArrayList;
import java.util.List;

/** The arithmetic of any one update of a run, worked out line by line from its rule. */
public final class RunWorking {
    private RunWorking() {}

    /** The run must be register-level. */
    public static List<String> of(Run run, int sample, int step, int population, int neuron) {
        try (Simulation simulation = new Simulation(run, Engine.FIXED)) {
            simulation.beginSample(sample);
            while (simulation.step() < step - 1) {
                simulation.advance();
            }
            UpdateRecorder recorder = new UpdateRecorder(run.network(), population);
            recorder.remember(simulation);
            simulation.advance();
            List<String> lines =
                    new ArrayList<>(WorkedStep.lines(recorder.netlist(), recorder.checkedRow(simulation, neuron)));
            IntegerState state = simulation.integerState(population);
            if (!run.network().populations().get(population).integer().sums().isEmpty()
                    && state.sum(0, neuron) != state.input(0, neuron)) {
                lines.add(0, "the weights sum to " + state.sum(0, neuron) + ", which overflows acc");
            }
            return lines;
        }
    }
}
