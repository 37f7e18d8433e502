package dev.bitspike.internal.compare;

import dev.bitspike.internal.kernel.Cells;
import dev.bitspike.internal.model.Scale;
import dev.bitspike.internal.quantize.Quantized;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** One neuron on both engines over consecutive steps, in the reference's units. */
public final class Trace {
    /** The state after a step. */
    public record Point(double u, double v, boolean spike) {}

    public record Step(int step, Point fixed, Point reference) {}

    private static final int STEPS_BEFORE = 5;

    private final int population;
    private final int neuron;
    private final Scale scale;
    private final List<Step> steps = new ArrayList<>();

    Trace(Quantized model, int population, int neuron) {
        this.population = population;
        this.neuron = neuron;
        scale = model.toReference().get(population);
    }

    /** The neuron of the first divergence, in that step and the few before it. It replays the sample that far. */
    public static Optional<Trace> ofDivergence(Comparison comparison) {
        return comparison.divergence().map(first -> {
            Trace trace = new Trace(comparison.model(), first.population(), first.neuron());
            Pair.replay(comparison, first.sample(), first.step() - STEPS_BEFORE, first.step() + 1, trace::add);
            return trace;
        });
    }

    void add(Pair pair) {
        Cells fixed = pair.fixed.cells(population);
        Cells reference = pair.reference.cells(population);
        steps.add(new Step(
                pair.fixed.step(),
                new Point(
                        scale.u(neuron, fixed.u(neuron)),
                        scale.v(neuron, fixed.v(neuron)),
                        fixed.spikes().get(neuron)),
                new Point(
                        reference.u(neuron),
                        reference.v(neuron),
                        reference.spikes().get(neuron))));
    }

    public int population() {
        return population;
    }

    public int neuron() {
        return neuron;
    }

    public List<Step> steps() {
        return Collections.unmodifiableList(steps);
    }
}
