package dev.bitspike.internal.io.nir;

import static dev.bitspike.internal.io.nir.Graphs.graph;
import static dev.bitspike.internal.io.nir.Graphs.input;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.KernelTwins;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each framework's neurons beside their steps as that framework states them, from graphs as its exporter writes them. */
class FrameworkTest {
    private static final int SIZE = 19;
    private static final int STEPS = 60;

    @TempDir
    Path folder;

    private static final class Cell {
        double i;
        double v;
        double spike;
    }

    private interface Step {
        double apply(Cell cell, double x);
    }

    /** {@code options} are overrides, apart by spaces. A recurrent neuron takes its own last spike at a weight of 1/4. */
    private record Kind(
            String options, Map<String, Object> node, double start, boolean recurrent, boolean coreFollows, Step step) {
        @Override
        public String toString() {
            return node.get("type") + " " + options;
        }
    }

    private static Kind followed(String options, Map<String, Object> node, Step step) {
        return new Kind(options, node, 0, false, true, step);
    }

    private static Kind beyond(String options, Map<String, Object> node, Step step) {
        return new Kind(options, node, 0, false, false, step);
    }

    /** The values pass through float32, as an exporter's do. */
    private static Map<String, Object> node(String type, Object... pairs) {
        Map<String, Object> node = new HashMap<>(Map.of("type", type));
        for (int k = 0; k < pairs.length; k += 2) {
            double[] values = new double[SIZE];
            Arrays.fill(values, ((Number) pairs[k + 1]).floatValue());
            node.put((String) pairs[k], values);
        }
        return node;
    }

    private static Map<String, Object> leaky(double beta) {
        return node("LIF", "tau", 1e-4 / (1 - beta), "r", 1 / (1 - beta), "v_leak", 0, "v_threshold", 1);
    }

    private static double above(double v) {
        return v > 1 ? 1 : 0;
    }

    private static Step lateSubtraction(double beta) {
        return (c, x) -> {
            c.v = beta * c.v + x - above(c.v);
            return above(c.v);
        };
    }

    private static double subtractAll(Cell c, double y, double most, double least) {
        double spikes = Math.min(most, Math.max(0, Math.floor(y)));
        c.v = Math.max(least, y - spikes);
        return spikes;
    }

    private static double resetTo(Cell c, double y, boolean fires, double value) {
        c.v = fires ? value : y;
        return fires ? 1 : 0;
    }

    static Stream<Kind> kinds() {
        double none = Double.POSITIVE_INFINITY;
        double k = Math.exp(-1 / 4.0);
        double syn = Math.exp(-1 / 2.0);
        Map<String, Object> synaptic =
                node("CubaLIF", "tau_mem", 4e-4, "tau_syn", 2e-4, "r", 4, "w_in", 2, "v_leak", 0, "v_threshold", 1);
        Map<String, Object> iaf = node("IF", "r", 1, "v_threshold", 1);
        Map<String, Object> sinabsLif = node("LIF", "tau", 4, "r", 1, "v_leak", 0, "v_threshold", 1);
        Map<String, Object> jelly = node("LIF", "tau", 2e-4, "r", 2, "v_leak", 0, "v_threshold", 1);
        return Stream.of(
                followed("from=snntorch", leaky(0.5), lateSubtraction(0.5)),
                followed("from=snntorch", leaky(0.9), lateSubtraction(0.9)),
                followed("from=snntorch", leaky(0.9997), lateSubtraction(0.9997)),
                followed("from=snntorch", leaky(0.9999), lateSubtraction(0.9999)),
                beyond("from=snntorch nodes.n.v_threshold=-0.25", leaky(0.5), (c, x) -> {
                    c.v = c.v / 2 + x + (c.v > -0.25 ? 0.25 : 0);
                    return c.v > -0.25 ? 1 : 0;
                }),
                followed("from=snntorch reset=value nodes.n.v_threshold=-0.25", synaptic, (c, x) -> {
                    c.i = c.i / 2 + x;
                    c.v = c.v > -0.25 ? 0 : 0.75 * c.v + c.i;
                    return c.v > -0.25 ? 1 : 0;
                }),
                followed("from=snntorch", leaky(1), lateSubtraction(1)),
                followed("from=snntorch", leaky(1.25), lateSubtraction(1)),
                followed("from=snntorch", leaky(0), lateSubtraction(0)),
                followed("from=snntorch", leaky(-0.25), lateSubtraction(0)),
                followed("from=snntorch", synaptic, (c, x) -> {
                    c.i = c.i / 2 + x;
                    return lateSubtraction(0.75).apply(c, c.i);
                }),
                followed("from=snntorch reset=value", leaky(0.5), (c, x) -> {
                    c.v = (1 - above(c.v)) * c.v / 2 + x;
                    return above(c.v);
                }),
                followed("from=snntorch reset=value", synaptic, (c, x) -> {
                    c.i = c.i / 2 + x;
                    c.v = c.v > 1 ? 0 : 0.75 * c.v + c.i;
                    return above(c.v);
                }),
                new Kind("from=snntorch reset=value", leaky(0.5), 0, true, true, (c, x) -> {
                    c.v = c.v > 1 ? 0 : c.v / 2 + x + c.spike / 4;
                    return above(c.v);
                }),
                beyond("from=snntorch nodes.*.reset_delay=false", leaky(0.9), (c, x) -> {
                    double was = above(c.v);
                    double y = 0.9 * c.v + x - was;
                    c.v = y - (above(y) - was);
                    return above(y);
                }),
                beyond("from=sinabs", iaf, (c, x) -> subtractAll(c, c.v + x, none, -none)),
                beyond("from=sinabs dt=1ms nodes.n.v_min=-0.5", iaf, (c, x) -> subtractAll(c, c.v + x, none, -0.5)),
                followed("from=sinabs nodes.n.max_spikes=1", iaf, (c, x) -> subtractAll(c, c.v + x, 1, -none)),
                beyond("from=sinabs reset=value", iaf, (c, x) -> {
                    double y = c.v + x;
                    return resetTo(c, y, y >= 1, 0) * Math.floor(y);
                }),
                beyond(
                        "from=sinabs nodes.n.v_threshold=0.5",
                        sinabsLif,
                        (c, x) -> subtractAll(c, k * c.v + (1 - k) * 2 * x, none, -none)),
                beyond(
                        "from=sinabs nodes.n.norm_input=false nodes.n.max_spikes=2",
                        sinabsLif,
                        (c, x) -> subtractAll(c, k * c.v + x, 2, -none)),
                new Kind(
                        "from=norse dt=1ms",
                        node(
                                "CubaLIF",
                                "tau_mem",
                                4e-3,
                                "tau_syn",
                                2e-3,
                                "r",
                                1,
                                "w_in",
                                1,
                                "v_leak",
                                0.5,
                                "v_reset",
                                -0.25,
                                "v_threshold",
                                1),
                        0.5,
                        false,
                        true,
                        (c, x) -> {
                            double j = c.i + x;
                            double y = c.v + (0.5 - c.v + j) / 4;
                            c.i = j / 2;
                            return resetTo(c, y, y > 1, -0.25);
                        }),
                followed("from=norse dt=1ms", iaf, (c, x) -> resetTo(c, c.v + x, c.v + x > 1, 0)),
                beyond(
                        "from=rockpool dt=1ms",
                        node(
                                "CubaLIF",
                                "tau_mem",
                                4e-3,
                                "tau_syn",
                                2e-3,
                                "r",
                                4 * k,
                                "w_in",
                                1,
                                "v_leak",
                                0,
                                "v_threshold",
                                1),
                        (c, x) -> {
                            c.i = (c.i + x) * syn;
                            return subtractAll(c, c.v * k + c.i, none, -none);
                        }),
                followed("from=spikingjelly", jelly, (c, x) -> resetTo(c, c.v / 2 + x, c.v / 2 + x >= 1, 0)),
                followed("from=spikingjelly reset=subtract", jelly, (c, x) -> subtractAll(c, c.v / 2 + x, 1, -none)),
                new Kind(
                        "from=spikingjelly",
                        node("IF", "r", 1e4, "v_reset", -0.5, "v_threshold", 1),
                        -0.5,
                        false,
                        true,
                        (c, x) -> resetTo(c, c.v + x, c.v + x >= 1, -0.5)));
    }

    /** Whole numbers, which a weight of 1/4 puts on a grid that often meets the threshold. */
    private static double[] values() {
        return new SplittableRandom(1)
                .ints(STEPS * SIZE, -5, 10)
                .asDoubleStream()
                .toArray();
    }

    private Run run(Kind kind) {
        Map<String, Object> quarter = node("Scale", "scale", 0.25);
        Path file = Graphs.write(
                folder.resolve("g.nir"),
                graph(
                        Map.of("in", input(SIZE), "w", quarter, "n", kind.node(), "back", quarter),
                        "in>w w>n n>back" + (kind.recurrent() ? " back>n" : "")));
        Network network = ModelSource.open(file)
                .network(
                        Stream.of(kind.options().split(" "))
                                .map(Assignment::parse)
                                .toList(),
                        note -> {});
        Stimulus stimulus = StimulusFiles.read(
                new Scratch(folder).write("in.npy", Scratch.npy(STEPS + ", " + SIZE, values())),
                network.inputs().get(0));
        return new Run(network, Map.of("in", stimulus), STEPS, 0, new Execution(Kernel.scalar("test"), 1));
    }

    private static double[] spikes(Run run, Engine engine) {
        DoubleStream.Builder fired = DoubleStream.builder();
        Runner.run(
                run,
                engine,
                List.<Observer>of(simulation -> IntStream.range(0, SIZE)
                        .forEach(i -> fired.add(simulation.state(0).spike(i)))));
        return fired.build().toArray();
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void floatFiresWhatTheFrameworkDoesAndTheCoreFollowsWhereItCan(Kind kind) {
        double[] expected = values();
        for (int i = 0; i < SIZE; i++) {
            Cell cell = new Cell();
            cell.v = kind.start();
            for (int at = i; at < expected.length; at += SIZE) {
                cell.spike = kind.step().apply(cell, expected[at] / 4);
                expected[at] = cell.spike + 0.0;
            }
        }
        Run run = run(kind);
        assertThat(Arrays.stream(expected).sum()).isGreaterThan(100);
        assertThat(spikes(run, Engine.FLOAT)).containsExactly(expected);
        assertThat(Runner.run(run, Engine.FLOAT, List.of()).spikes())
                .isEqualTo((long) Arrays.stream(expected).sum());
        if (kind.coreFollows()) {
            double[] fixed = spikes(Quantizer.quantize(run).integer(), Engine.FIXED);
            assertThat(IntStream.range(0, fixed.length)
                            .filter(at -> fixed[at] != expected[at])
                            .count())
                    .isLessThan(fixed.length / 100);
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void theVectorKernelsGiveTheSameBits(Kind kind) {
        Run run = run(kind);
        for (int bits = 128; bits <= 512; bits *= 2) {
            assertThat(KernelTwins.assertSame(run, Engine.FLOAT, bits, 1)
                            .kernel()
                            .isVector())
                    .isTrue();
        }
    }

    @Test
    void whatDoesNotFitTheFrameworkIsRefusedOrNoted() {
        Path file = Graphs.write(folder.resolve("g.nir"), graph(Map.of("in", input(SIZE), "n", leaky(0.5)), "in>n"));
        Function<String, List<Object>> with =
                options -> Stream.<Object>concat(Stream.of("run", file, "--steps", 2), Stream.of(options.split(" ")))
                        .toList();
        Cli.refuses(with.apply("--from norse"), "no step of its own");
        Cli.refuses(
                with.apply("--from sinabs --set nodes.*.reset_delay=false"), "nodes.*.reset_delay", "--from snntorch");
        Cli.refuses(with.apply("--from sinabs --set nodes.*.v_min=0.5"), "above v_reset");
        Cli.refuses(with.apply("--from sinabs --set nodes.*.v_threshold=0"), "max_spikes");
        Cli.refuses(List.of("run", "example:lif", "--from", "norse"), "--from is for NIR graphs");
        assertThat(Cli.run(with.apply("--dt 0.1ms").toArray()).expect(0).err()).contains("--from snntorch, sinabs");
        assertThat(Cli.run(with.apply("--from snntorch --dt 0.2ms").toArray())
                        .expect(0)
                        .err())
                .contains("snnTorch writes its r for a step of 100 us");
        assertThat(Cli.run(with.apply("--from sinabs").toArray()).expect(0).err())
                .contains("Sinabs writes an r of 1", "It fires once a step");
        assertThat(Cli.run(with.apply("--from snntorch").toArray()).expect(0).err())
                .doesNotContain("--from");
    }
}
