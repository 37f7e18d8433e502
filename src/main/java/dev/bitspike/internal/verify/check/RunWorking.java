package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.verify.unit.RowRecorder;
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
            RowRecorder recorder = RowRecorder.of(run.network(), population);
            recorder.remember(simulation);
            simulation.advance();
            List<String> lines =
                    new ArrayList<>(WorkedStep.lines(recorder.netlist(), recorder.checkedRow(simulation, neuron)));
            if (simulation.state(population) instanceof IntegerState state
                    && state.accSum(0, neuron) != state.input(0, neuron)) {
                lines.add(0, "the weights sum to " + state.accSum(0, neuron) + ", which overflows acc");
            }
            return lines;
        }
    }
}
