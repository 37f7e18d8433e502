package dev.bitspike.internal.cost;

import static dev.bitspike.internal.cost.mesh.Meshes.SMALL_MESH;
import static dev.bitspike.internal.cost.mesh.Meshes.coreOf;
import static dev.bitspike.internal.cost.mesh.Meshes.target;
import static dev.bitspike.internal.cost.mesh.Meshes.targetCores;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.report.profile.ProfileJson;
import dev.bitspike.internal.rtlcore.RandomModels;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The profiler's counts against a walk over every neuron and synapse. */
class CountsTest {

    static LongStream seeds() {
        return LongStream.range(0, 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void countsEqualThoseOfAWalk(long seed) {
        Run run = RandomModels.usual(seed);
        for (Target target : List.of(
                target("reference", "target.lanes=4"), target("tinyodin", ""), target("loihi-sanafe", SMALL_MESH))) {
            Profile profile = Profiler.profile(run, target);
            Walk walk = new Walk(profile.placement());
            Runner.run(run, Engine.FIXED, List.of(walk));
            walk.counts.forEach((event, count) -> assertThat(profile.counts().get(event))
                    .as("%s on %s", event, target.name())
                    .isEqualTo(count));
            assertThat(profile.counts().get(Event.SYNAPTIC_OP)).isPositive();
            assertThat(profile.phases().stream()
                            .mapToDouble(Profile.Part::duration)
                            .sum())
                    .isCloseTo(profile.duration().total(), withinPercentage(1e-9));
            profile.placement().ifPresent(placement -> {
                for (Event event : List.of(
                        Event.IDLE_NEURON,
                        Event.SPIKE,
                        Event.SYNAPTIC_OP,
                        Event.CONV_OP,
                        Event.MESSAGE_IN,
                        Event.HOP_NORTH_SOUTH)) {
                    assertThat(profile.cores().stream()
                                    .mapToLong(core -> core.counts().get(event))
                                    .sum())
                            .as("%s by core", event)
                            .isEqualTo(profile.counts().get(event));
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 15, 16, 17, 511, 512, 513, 1100})
    void idleNeuronsAreTheSameOnEveryKernel(int size) {
        Random random = new Random(size);
        Function<String, String> sometimes = value -> Stream.generate(() -> random.nextInt(9) == 0 ? value : "0")
                .limit(size)
                .collect(Collectors.joining(",", "[", "]"));
        Network network = ModelSource.ofText(
                        "idle.yaml",
                        "inputs: {in: {size: " + size + ", poisson: {probability: 0.1}}}\npopulations:\n"
                                + "  a: {size: " + size
                                + ", registers: {decay_v: 4000, vth_mant: 5, refractory_delay: 3, bias_mant: "
                                + sometimes.apply("1") + ", v_init: " + sometimes.apply("9") + "}}\n"
                                + "  b: {size: " + size + ", registers: {decay_u: 3500, decay_v: 4096, vth_mant: 50}}\n"
                                + "connections: [{from: in, to: a, pattern: one_to_one, weights: 10}, {from: a, to: b, pattern: one_to_one, weights: -1}]")
                .network();
        Run run = new Run(network, Map.of(), 30, 7, Execution.automatic());
        Walk walk = new Walk(Optional.empty());
        Runner.run(run, Engine.FIXED, List.of(walk));
        assertThat(walk.counts.get(Event.IDLE_NEURON)).isBetween(1L, run.updates() - 1);
        for (Kernel kernel : List.of(Kernel.scalar(""), Kernel.vector(128), Kernel.choose(Kernel.Choice.VECTOR))) {
            for (Target target : List.of(target("reference", ""), target("loihi-sanafe", "target.core.neurons=99"))) {
                assertThat(Profiler.profile(run.with(new Execution(kernel, 1)), target)
                                .counts()
                                .get(Event.IDLE_NEURON))
                        .as("%s", kernel)
                        .isEqualTo(walk.counts.get(Event.IDLE_NEURON));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"reference", "loihi-davies2018"})
    void samplesSideBySideGiveTheSameProfile(String name) {
        Run run = RandomModels.usual(5);
        IntFunction<String> json = threads -> Json.document(out -> ProfileJson.members(
                out, Profiler.profile(run.with(new Execution(run.execution().kernel(), threads)), target(name, ""))));
        assertThat(json.apply(2)).isEqualTo(json.apply(1));
    }

    @Test
    void aNeuronThatAClampLiftsIsIdleOnlyOnce() {
        Network network = ModelSource.ofText(
                        "lifted.yaml", "populations: {n: {size: 600, registers: {vth_mant: 9, v_min: 5}}}")
                .network();
        assertThat(Profiler.profile(Run.of(network, 4), target("reference", ""))
                        .counts()
                        .get(Event.IDLE_NEURON))
                .isEqualTo(600);
    }

    @Test
    void largePopulationsCostTheSameOnAnyThreadsAndKernel() {
        Network network = ModelSource.ofText("large.yaml", """
            inputs: {in: {size: 50, poisson: {probability: 0.2}}}
            populations: {n: {size: 20003, registers: {decay_v: 4096, vth_mant: 5}}}
            connections: [{from: in, to: n, pattern: random, fan_out: 500, weights: 10}]
            """).network();
        for (Target target : List.of(
                target("reference", "target.lanes=32"),
                target("reference", "target.lanes=2"),
                target("loihi-sanafe", ""))) {
            Function<Execution, String> json = execution -> Json.document(out ->
                    ProfileJson.members(out, Profiler.profile(Run.of(network, 6).with(execution), target)));
            assertThat(json.apply(new Execution(Kernel.choose(Kernel.Choice.VECTOR), 3)))
                    .isEqualTo(json.apply(new Execution(Kernel.scalar(""), 1)));
        }
    }

    @Test
    void percentilesAreByNearestRank() {
        Random random = new Random(1);
        for (int most : new int[] {1, 8192, 50_000_000}) {
            double[] values = random.ints(1001, 0, most).asDoubleStream().toArray();
            Histogram histogram = new Histogram();
            Arrays.stream(values).forEach(histogram::add);
            Arrays.sort(values);
            Distribution spread = histogram.spread();
            double slack = most > 8192 ? 1.00025 : 1;
            assertThat(spread.p50()).isBetween(values[500], values[500] * slack);
            assertThat(spread.p90()).isBetween(values[900], values[900] * slack);
            assertThat(spread.p99()).isBetween(values[990], values[990] * slack);
            assertThat(List.of(spread.least(), spread.worst(), spread.total()))
                    .containsExactly(
                            values[0], values[1000], Arrays.stream(values).sum());
        }
    }

    private static final class Walk implements Observer {
        final Map<Event, Long> counts = new EnumMap<>(Event.class);
        private final Optional<Placement> placement;
        private final Map<String, State> before = new HashMap<>();
        private Map<String, Set<Integer>> targets = Map.of();

        Walk(Optional<Placement> placement) {
            this.placement = placement;
        }

        private void add(Event event, long count) {
            counts.merge(event, count, Long::sum);
        }

        @Override
        public void beginSample(Simulation simulation) {
            before.clear();
            placement.ifPresent(placed -> targets = targetCores(simulation.network(), placed));
        }

        @Override
        public void step(Simulation simulation) {
            Network network = simulation.network();
            for (int p = 0; p < network.populations().size(); p++) {
                Population population = network.populations().get(p);
                IntegerState cells = simulation.integerState(p);
                for (int i = 0; i < population.size(); i++) {
                    State last = before.put(
                            population.name() + i,
                            new State(cells.variable(0, i), cells.variable(1, i), (int) cells.variable(2, i)));
                    State state = last == null || simulation.wasCleared(p)
                            ? new State(
                                    0, population.origin().orElseThrow().vInit().get(i), 0)
                            : last;
                    boolean idle = state.equals(new State(0, 0, 0))
                            && cells.sum(0, i) == 0
                            && population
                                            .origin()
                                            .orElseThrow()
                                            .byNeuron(network.arithmetic())
                                            .apply(i)
                                            .bias()
                                    == 0;
                    add(idle ? Event.IDLE_NEURON : Event.ACTIVE_NEURON, 1);
                    if (cells.spikes().get(i)) {
                        add(Event.SPIKE, 1);
                        for (int core : targets.getOrDefault(population.name() + i, Set.of())) {
                            message(coreOf(placement.orElseThrow(), p, i), core);
                        }
                    }
                }
            }
            for (int c = 0; c < network.connections().size(); c++) {
                for (DelayGroup bundle : network.connections().get(c).delayGroups()) {
                    Events events = simulation.arrivals(c, bundle.delay());
                    for (int event = 0; event < events.count(); event++) {
                        bundle.wiring()
                                .forEachFrom(
                                        events.index(event),
                                        (pre, post, slot) -> add(
                                                bundle.weights().get(slot) == 0 ? Event.STORED_ZERO : Event.SYNAPTIC_OP,
                                                1));
                    }
                }
            }
        }

        /** On the small mesh a core's number spells its chip, row, column and place in the tile. */
        private void message(int from, int to) {
            add(Event.MESSAGE_OUT, 1);
            int differing = from ^ to;
            add(Event.CHIP_TO_CHIP, differing >= 8 ? 1 : 0);
            add(Event.HOP_EAST_WEST, differing >= 8 ? 0 : (differing >> 1) & 1);
            add(Event.HOP_NORTH_SOUTH, differing >= 8 ? 0 : (differing >> 2) & 1);
        }
    }
}
