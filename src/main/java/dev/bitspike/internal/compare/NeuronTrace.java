package dev.bitspike.internal.compare;

import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.Quantized;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** One neuron on both engines over consecutive steps, in the reference's units. */
public final class NeuronTrace {
    /** The state after a step. */
    public record Point(double u, double v, boolean spike) {}

    public record TraceStep(int step, Point fixed, Point reference) {}

    private static final int STEPS_BEFORE = 5;

    private final int population;
    private final int neuron;
    private final Scale scale;
    private final List<TraceStep> steps = new ArrayList<>();

    NeuronTrace(Quantized model, int population, int neuron) {
        this.population = population;
        this.neuron = neuron;
        scale = model.toReference().get(population);
    }

    /** The neuron of the first divergence, in that step and the few before it. It replays the sample that far. */
    public static Optional<NeuronTrace> ofDivergence(Comparison comparison) {
        return comparison.divergence().map(first -> {
            NeuronTrace trace = new NeuronTrace(comparison.model(), first.population(), first.neuron());
            EnginePair.replay(comparison, first.sample(), first.step() - STEPS_BEFORE, first.step() + 1, trace::add);
            return trace;
        });
    }

    void add(EnginePair pair) {
        NeuronState fixed = pair.fixed.state(population);
        NeuronState reference = pair.reference.state(population);
        steps.add(new TraceStep(
                pair.fixed.step(),
                new Point(
                        scale.u(neuron, pair.fixed.current(population, neuron)),
                        scale.v(neuron, pair.fixed.voltage(population, neuron)),
                        fixed.spikes().get(neuron)),
                new Point(
                        pair.reference.current(population, neuron),
                        pair.reference.voltage(population, neuron),
                        reference.spikes().get(neuron))));
    }

    public int population() {
        return population;
    }

    public int neuron() {
        return neuron;
    }

    public List<TraceStep> steps() {
        return Collections.unmodifiableList(steps);
    }
}
