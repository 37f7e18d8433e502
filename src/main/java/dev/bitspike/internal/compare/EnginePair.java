package dev.bitspike.internal.compare;

import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Simulation;
import java.util.function.Consumer;

/** The two engines on one run, stepped together. */
public final class EnginePair implements AutoCloseable {
    final Simulation fixed;
    final Simulation reference;
    private final boolean lockStep;

    EnginePair(Quantized model, boolean lockStep, Execution execution) {
        this.lockStep = lockStep;

        fixed = new Simulation(model.integer().with(lockStep ? execution.onOneThread() : execution), Engine.FIXED);
        reference = new Simulation(model.reference().with(execution), Engine.FLOAT);
        fixed.shareInputs(reference);
    }

    /** Runs a sample again, and shows the steps from {@code from} until {@code to}. */
    static void replay(Comparison comparison, int sample, int from, int to, Consumer<EnginePair> watcher) {
        try (EnginePair pair = new EnginePair(
                comparison.model(),
                comparison.options().lockStep(),
                comparison.model().integer().execution())) {
            pair.beginSample(sample);
            for (int step = 0; step < to; step++) {
                pair.advance();
                if (step >= from) {
                    watcher.accept(pair);
                }
            }
        }
    }

    void beginSample(int sample) {
        reference.beginSample(sample);
        fixed.beginSample(sample);
    }

    void advance() {
        reference.advance();
        if (lockStep) {
            fixed.advanceFollowing(reference);
        } else {
            fixed.advance();
        }
    }

    @Override
    public void close() {
        fixed.close();
        reference.close();
    }
}
