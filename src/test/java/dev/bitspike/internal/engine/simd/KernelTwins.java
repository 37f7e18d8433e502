package dev.bitspike.internal.engine.simd;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Steps a vector kernel beside the scalar one. */
public final class KernelTwins {
    private KernelTwins() {}

    /** Holds a vector kernel to the scalar one, in lock-step with random spikes and then running free. Returns the totals of the free run. */
    public static Totals assertSame(Run run, Engine engine, int bits, int threads) {
        assertSame(run.withSteps(Math.min(run.steps(), 12)), engine, bits, threads, true);
        return assertSame(run, engine, bits, threads, false);
    }

    private static Totals assertSame(Run run, Engine engine, int bits, int threads, boolean forced) {
        SeededRandom dice = new SeededRandom(bits);
        try (Simulation scalar = new Simulation(run.with(new Execution(Kernel.scalar("test"), 1)), engine);
                Simulation vector = new Simulation(run.with(new Execution(Kernel.vector(bits), threads)), engine)) {
            for (int step = 0; step < run.steps(); step++) {
                List<Optional<SpikeMask>> fired = run.network().populations().stream()
                        .map(population -> Optional.of(population.size())
                                .filter(size -> forced)
                                .map(size -> randomSpikes(dice, size)))
                        .toList();
                scalar.advanceFollowing(p -> fired.get(p).map(ForcedSpikes::new));
                vector.advanceFollowing(p -> fired.get(p).map(ForcedSpikes::new));
                for (int p = 0; p < run.network().populations().size(); p++) {
                    assertThat(Arrays.mismatch(state(vector, p), state(scalar, p)))
                            .as(
                                    "first difference at step %d in population %d, %s at %d bits",
                                    step, p, run.network().arithmetic().describe(), bits)
                            .isEqualTo(-1);
                }
            }
            Totals totals = vector.takeTotals();
            assertThat(summary(totals)).isEqualTo(summary(scalar.takeTotals()));
            return totals;
        }
    }

    private static SpikeMask randomSpikes(SeededRandom dice, int size) {
        SpikeMask mask = new SpikeMask(size, 1);
        IntStream.range(0, size).forEach(i -> mask.set(i, dice.oneIn(5)));
        return mask;
    }

    private static double[] state(Simulation simulation, int p) {
        NeuronState cells = simulation.state(p);
        Population population = simulation.network().populations().get(p);
        Events spikes = simulation.spikes(p);
        DoubleStream.Builder state = DoubleStream.builder();
        for (int i = 0; i < population.size(); i++) {
            state.add(cells.spike(i));
            for (int k = 0; k < population.neurons().stateNames().size(); k++) {
                state.add(cells.state(k, i));
            }
        }
        IntStream.range(0, spikes.count())
                .forEach(event -> state.add(spikes.index(event)).add(spikes.value(event)));
        return state.build().map(value -> value + 0.0).toArray();
    }

    private static List<String> summary(Totals totals) {
        return totals.populations().stream()
                .map(each -> each.spikes() + " "
                        + Arrays.stream(Fit.values())
                                .map(each.overflows()::count)
                                .toList() + each.overflows().first())
                .toList();
    }
}
