package dev.bitspike.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.RandomRuns;
import dev.bitspike.SeededRandom;
import dev.bitspike.SlowNeuron;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The whole step loop against a naive one around {@link SlowNeuron}. */
class SimulationTest {
    @Property(seed = "3", tries = 120)
    void agreesWithANaiveNetwork(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Run run = RandomRuns.of(dice, dice.arithmetic(), 1 + dice.below(20), 20);
        Naive naive = new Naive(run);
        Totals totals = Runner.run(run, Engine.FIXED, List.of(naive));
        for (int p = 0; p < 2; p++) {
            OverflowCounts overflows = totals.populations().get(p).overflows();
            assertThat(Stream.of(Fit.ACC, Fit.U, Fit.DRIVE, Fit.V)
                            .mapToLong(overflows::count)
                            .toArray())
                    .isEqualTo(naive.overflows[p]);
            assertThat(overflows.first()).isEqualTo(Optional.ofNullable(naive.first[p]));
        }
    }

    @Test
    void lockStepFollowsTheLeadersSpikesAndKeepsItsOwnVerdict() {
        Function<Integer, Run> chain = bias -> Run.of(
                ModelSource.ofText(
                                "chain",
                                "populations: {a: {size: 1, registers: {vth_mant: 10, bias_mant: " + bias
                                        + "}}, b: {size: 1, registers: {vth_mant: 1000}}}\nconnections: [{from: a, to: b, weights: 2}]")
                        .network(),
                3);
        try (Simulation leader = new Simulation(chain.apply(400), Engine.FLOAT);
                Simulation follower = new Simulation(chain.apply(100), Engine.FIXED)) {
            List<List<Double>> seen = new ArrayList<>();
            for (int step = 0; step < 3; step++) {
                leader.advance();
                follower.advanceFollowing(leader);
                seen.add(List.of(follower.voltage(0, 0), follower.voltage(1, 0), (double) follower.spikeCount(0)));
            }
            assertThat(seen)
                    .containsExactly(List.of(100.0, 0.0, 0.0), List.of(0.0, 0.0, 0.0), List.of(100.0, 128.0, 0.0));
        }
    }

    private static final class Naive implements Observer {
        final Network network;
        final int resetEvery;
        final Map<String, List<long[]>> sent = new HashMap<>();
        final SlowNeuron.Result[][] states = new SlowNeuron.Result[2][];
        final long[][] overflows = new long[2][4];
        final OverflowCounts.First[] first = new OverflowCounts.First[2];

        Naive(Run run) {
            network = run.network();
            resetEvery = run.resetEvery();
            for (Input input : network.inputs()) {
                sent.put(
                        input.name(),
                        ((Generator.Recorded) input.generator())
                                .rows().stream()
                                        .map(row -> IntStream.range(0, input.size())
                                                .mapToLong(i -> (long) row.get(i))
                                                .toArray())
                                        .toList());
            }
            network.populations().forEach(population -> sent.put(population.name(), new ArrayList<>()));
        }

        @Override
        public void step(Simulation simulation) {
            int toMaps = delay(0);
            int toWide = Math.min(delay(1), toMaps + delay(2));
            update(simulation, 1, Math.min(toMaps, toWide + delay(4)));
            update(simulation, 0, toWide);
        }

        int delay(int connection) {
            return network.connections().get(connection).delayGroups().get(0).delay();
        }

        void update(Simulation simulation, int p, int phase) {
            int step = simulation.step();
            Population population = network.populations().get(p);
            if (step == 0 || (resetEvery > 0 && step % resetEvery == phase)) {
                states[p] = IntStream.range(0, population.size())
                        .mapToObj(i -> new SlowNeuron.Result(
                                0, population.origin().orElseThrow().vInit().get(i), 0, false, 0))
                        .toArray(SlowNeuron.Result[]::new);
            }
            long[] sums = sums(population, step);
            SlowNeuron slow = SlowNeuron.of(network.arithmetic());
            NeuronState cells = simulation.state(p);
            for (int i = 0; i < sums.length; i++) {
                SlowNeuron.Result next = slow.step(
                        population
                                .origin()
                                .orElseThrow()
                                .byNeuron(network.arithmetic())
                                .apply(i),
                        states[p][i].u(),
                        states[p][i].v(),
                        states[p][i].ref(),
                        BigInteger.valueOf(sums[i])
                                .shiftLeft(network.arithmetic().shift()));
                assertThat(new SlowNeuron.Result(
                                (long) cells.state(0, i),
                                (long) cells.state(1, i),
                                (int) cells.state(2, i),
                                cells.spikes().get(i),
                                next.overflows()))
                        .as("step %d, %s %d", step, population.name(), i)
                        .isEqualTo(next);
                states[p][i] = next;
                for (int fit = 0; fit < 4; fit++) {
                    overflows[p][fit] += (next.overflows() >> fit) & 1;
                }
                if (next.overflows() != 0 && first[p] == null) {
                    first[p] = new OverflowCounts.First(
                            0, step, i, Fit.values()[Integer.numberOfTrailingZeros(next.overflows())]);
                }
            }
            sent.get(population.name())
                    .add(Arrays.stream(states[p])
                            .mapToLong(state -> state.spike() ? 1 : 0)
                            .toArray());
        }

        long[] sums(Population population, int step) {
            long[] sums = new long[population.size()];
            for (Connection connection : network.connectionsInto(population.name())) {
                LongUnaryOperator scaled = value -> (long) Math.floor(
                        (double) value * Math.pow(2, connection.format().exponent()));
                boolean each = network.arithmetic().weightShift() == Arithmetic.WeightShift.PER_SYNAPSE;
                long[] own = new long[sums.length];
                for (DelayGroup bundle : connection.delayGroups()) {
                    bundle.wiring().forEach((pre, post, slot) -> {
                        long weight = (long) bundle.weights().get(slot);
                        own[post] += step < bundle.delay()
                                ? 0
                                : (each ? scaled.applyAsLong(weight) : weight)
                                        * sent.get(connection.from()).get(step - bundle.delay())[pre];
                    });
                }
                Arrays.setAll(sums, i -> sums[i] + (each ? own[i] : scaled.applyAsLong(own[i])));
            }
            return sums;
        }
    }
}
