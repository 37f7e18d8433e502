package dev.bitspike.internal.io.nir;

import static dev.bitspike.internal.io.nir.Graphs.graph;
import static dev.bitspike.internal.io.nir.Graphs.input;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.Hdf5Files;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.synapse.Convolution;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small graphs whose answers are worked by hand. With dt = 1 s, an I node with r = 1 adds up what reaches it. */
class NirTest {
    @TempDir
    Path folder;

    private static double[] of(double... values) {
        return values;
    }

    private static Map<String, Object> integrator(int size) {
        return Map.of(
                "type", "I", "r", DoubleStream.generate(() -> 1).limit(size).toArray());
    }

    private List<Object> command(Map<String, Object> graph, String engine, int steps, double... held) {
        Scratch scratch = new Scratch(folder);
        return List.of(
                "run",
                Graphs.write(scratch.path("g.nir"), graph),
                "--dt",
                "1s",
                "--engine",
                engine,
                "--steps",
                steps,
                "--hold",
                "in=" + scratch.write("in.npy", Scratch.npy(held.length + ",", held)),
                "--trace",
                scratch.path("trace.csv"));
    }

    private double[] voltages(Map<String, Object> graph, String population, int steps, double... held) {
        Cli.run(command(graph, "float", steps, held).toArray()).expect(0);
        return Hdf5Files.column(folder.resolve("trace.csv"), population, 4);
    }

    @Test
    void eachNeuronFollowsItsEquation() {
        BiFunction<Map<String, Object>, Integer, double[]> alone =
                (node, steps) -> voltages(graph(Map.of("in", input(1), "n", node), "in>n"), "n", steps, 2);
        assertThat(alone.apply(Map.of("type", "LI", "tau", of(2), "r", of(3), "v_leak", of(2)), 2))
                .containsExactly(4, 6);
        assertThat(alone.apply(
                        Map.of(
                                "type",
                                "LIF",
                                "tau",
                                of(2),
                                "r",
                                of(3),
                                "v_leak",
                                of(2),
                                "v_threshold",
                                of(4),
                                "v_reset",
                                of(-2)),
                        3))
                .containsExactly(4, -2, 3);
        assertThat(alone.apply(Map.of("type", "IF", "r", of(0.5), "v_threshold", of(2)), 4))
                .containsExactly(1, 2, 0, 1);
        assertThat(alone.apply(
                        Map.of(
                                "type", "CubaLI", "tau_syn", of(2), "tau_mem", of(4), "r", of(2), "v_leak", of(0),
                                "w_in", of(4)),
                        2))
                .containsExactly(2, 4.5);
    }

    @Test
    void aThresholdNodeFiresWhileTheValueIsAboveItAndResetsNothing() {
        Map<String, Object> threshold = Map.of("type", "Threshold", "threshold", of(4));
        Map<String, Object> scale = Map.of("type", "Scale", "scale", of(3));
        Map<String, Object> nodes = Map.of("in", input(1), "sum", integrator(1), "scale", scale, "th", threshold);
        // The sum is 2, 4, 6, 8, and three times that behind the scale. With no sum, the node sees 6 in every step.
        Map<String, double[]> spikes = Map.of(
                "in>sum sum>th in>scale",
                of(0, 0, 1, 1),
                "in>sum sum>scale scale>th",
                of(1, 1, 1, 1),
                "in>sum in>scale scale>th",
                of(1, 1, 1, 1),
                "in>sum in>scale in>th",
                of(0, 0, 0, 0));
        spikes.forEach((edges, fired) -> {
            for (String engine : List.of("float", "fixed")) {
                Cli.run(command(graph(nodes, edges), engine, 4, 2).toArray()).expect(0);
                assertThat(Hdf5Files.column(folder.resolve("trace.csv"), "th", 5))
                        .as(edges)
                        .containsExactly(fired);
                assertThat(Hdf5Files.column(folder.resolve("trace.csv"), "sum", 5))
                        .as(edges)
                        .hasSize(edges.contains("sum>") ? 0 : 4);
            }
        });
        assertThat(voltages(graph(nodes, "in>sum sum>scale scale>th"), "th", 3, 2))
                .containsExactly(6, 12, 18);
    }

    @Test
    void anAffineBiasPassesThroughTheCurrent() {
        Map<String, Object> cell = Map.of(
                "type",
                "CubaLIF",
                "tau_syn",
                of(2),
                "tau_mem",
                of(1),
                "r",
                of(1),
                "v_leak",
                of(0),
                "v_threshold",
                of(7.4));
        Map<String, Object> graph = graph(
                Map.of(
                        "in",
                        input(1),
                        "fc",
                        Map.of("type", "Affine", "weight", new double[][] {{1}}, "bias", of(8)),
                        "n",
                        cell),
                "in>fc fc>n");
        assertThat(voltages(graph, "n", 4, 0)).containsExactly(4, 6, 7, 0);
        Cli.run(command(graph, "fixed", 4, 0).toArray()).expect(0);
        assertThat(Hdf5Files.column(folder.resolve("trace.csv"), "n", 5)).containsExactly(0, 0, 0, 1);
    }

    @Test
    void linearNodesFoldWithTheirDelaysAndBranches() {
        Map<String, Object> nodes = Map.of(
                "in",
                input(2),
                "scale",
                Map.of("type", "Scale", "scale", of(1, 10)),
                "late",
                Map.of("type", "Delay", "delay", of(0, 2)),
                "fc",
                Map.of("type", "Linear", "weight", new double[][] {{1, 1}, {0, 3}}),
                "n",
                integrator(2));
        assertThat(voltages(graph(nodes, "in>scale scale>late late>fc fc>n in>n"), "n", 3, 1, 2))
                .containsExactly(2, 2, 4, 4, 26, 66);
    }

    @Test
    void convolutionsAndPoolsMatchPyTorchsConventions() {
        Function<Object, Map<String, Object>> line = padding -> Map.of(
                "type",
                "Conv1d",
                "weight",
                new double[][][] {{{1, 10}}},
                "bias",
                of(0.5),
                "stride",
                1L,
                "dilation",
                1L,
                "groups",
                1L,
                "padding",
                padding);
        assertThat(voltages(
                        graph(Map.of("in", input(1, 3), "c", line.apply("same"), "n", integrator(3)), "in>c c>n"),
                        "n",
                        1,
                        1,
                        2,
                        3))
                .containsExactly(21.5, 32.5, 3.5);
        assertThat(voltages(
                        graph(Map.of("in", input(1, 3), "c", line.apply(1L), "n", integrator(4)), "in>c c>n"),
                        "n",
                        1,
                        1,
                        2,
                        3))
                .containsExactly(10.5, 21.5, 32.5, 3.5);
        Map<String, Object> pool = Map.of(
                "type",
                "AvgPool2d",
                "kernel_size",
                new long[] {2, 2},
                "stride",
                new long[] {2, 2},
                "padding",
                new long[] {0, 0});
        Map<String, Object> kernel = Map.of(
                "type",
                "Conv2d",
                "weight",
                new double[][][][] {{{{1, 100}}}, {{{2, 0}}}},
                "bias",
                of(0, 1),
                "padding",
                "valid");
        Map<String, Object> graph = graph(
                Map.of(
                        "in",
                        input(1, 2, 4),
                        "p",
                        pool,
                        "c",
                        kernel,
                        "f",
                        Map.of("type", "Flatten", "start_dim", 0L, "end_dim", -1L),
                        "n",
                        integrator(2)),
                "in>p p>c c>f f>n");
        assertThat(voltages(graph, "n", 1, 1, 2, 3, 4, 5, 6, 7, 8)).containsExactly(553.5, 8);
        assertThat(ModelSource.open(folder.resolve("g.nir"))
                        .network(List.of(Assignment.parse("dt=1s")), note -> {})
                        .connections()
                        .get(0)
                        .delayGroups()
                        .get(0)
                        .wiring())
                .isInstanceOf(Convolution.class);
    }

    @Test
    void aSubgraphsLoopClosesOneStepLater() {
        Map<String, Object> inner = graph(
                Map.of(
                        "input",
                        input(1),
                        "lif",
                        Map.of("type", "IF", "r", of(1), "v_threshold", of(1.5)),
                        "back",
                        Map.of("type", "Linear", "weight", new double[][] {{-3}}),
                        "output",
                        Map.of("type", "Output", "shape", new long[] {1})),
                "input>lif lif>back back>lif lif>output");
        for (String edges : List.of("in>rnn rnn>sum", "in>rnn.input rnn.output>sum")) {
            Map<String, Object> graph = graph(Map.of("in", input(1), "rnn", inner, "sum", integrator(1)), edges);
            assertThat(voltages(graph, "rnn.lif", 4, 1)).containsExactly(1, 0, -2, -1);
            assertThat(voltages(graph, "sum", 4, 1)).containsExactly(0, 1, 1, 1);
        }
    }

    @Test
    void aReadOutNeverFiresOnTheIntegerCore() {
        Cli.run(command(graph(Map.of("in", input(1), "n", integrator(1)), "in>n"), "fixed", 20_000, 1)
                        .toArray())
                .expect(0);
        assertThat(Hdf5Files.column(folder.resolve("trace.csv"), "n", 5)).containsOnly(0);
    }

    @Test
    void whatCannotRunIsRefusedByName() {
        Cli.refuses(
                command(
                        graph(
                                Map.of("in", input(1), "cut", Map.of("type", "Softmax"), "n", integrator(1)),
                                "in>cut cut>n"),
                        "float",
                        1,
                        1),
                "'cut'",
                "Softmax");
        Cli.refuses(
                command(
                        graph(Map.of("in", input(1), "a", integrator(1), "b", integrator(1)), "in>a a>b"),
                        "float",
                        1,
                        1),
                "'a' sends its voltage");
        Cli.refuses(
                command(
                        graph(
                                Map.of(
                                        "in",
                                        input(1),
                                        "fc",
                                        Map.of("type", "Linear", "weight", new double[][] {{1, 2}}),
                                        "n",
                                        integrator(1)),
                                "in>fc fc>n"),
                        "float",
                        1,
                        1),
                "nodes/fc",
                "1 x 2");
        Cli.refuses(
                command(
                        graph(
                                Map.of(
                                        "in",
                                        input(1),
                                        "s",
                                        Map.of("type", "Scale", "scale", of(1)),
                                        "n",
                                        integrator(1)),
                                "in>s s>s s>n"),
                        "float",
                        1,
                        1),
                "'s' is on a loop with no neuron");
        Cli.refuses(List.of("run", folder.resolve("g.nir"), "--steps", 1), "--dt");
    }

    private static Map<String, Object> linear(double[]... rows) {
        return Map.of("type", "Linear", "weight", rows);
    }

    private static Map<String, Object> output(long size) {
        return Map.of("type", "Output", "shape", new long[] {size});
    }

    private Exit run(Map<String, Object> graph, String engine, int steps, double held, Object... more) {
        return Cli.run(Stream.concat(command(graph, engine, steps, held).stream(), Stream.of(more))
                        .toArray())
                .expect(0);
    }

    private double[] column(String population, int column) {
        return Hdf5Files.column(folder.resolve("trace.csv"), population, column);
    }

    /** Input k is on in sample k, and the labels swap the two. */
    private Exit decide(Map<String, Object> graph, Object... more) {
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                                Stream.of(
                                        "compare",
                                        Graphs.write(scratch.path("g.nir"), graph),
                                        "--dt",
                                        "1s",
                                        "--input",
                                        scratch.write("in.npy", Scratch.npy("2, 2, 2", 1, 0, 1, 0, 0, 1, 0, 1)),
                                        "--labels",
                                        scratch.write("y.csv", "1\n0\n"),
                                        "--explain",
                                        "none"),
                                Stream.of(more))
                        .toArray())
                .expect(0);
    }

    @Test
    void aResetBySubtractionKeepsTheRestOnBothEngines() {
        Map<String, Object> graph =
                graph(Map.of("in", input(1), "n", Map.of("type", "IF", "r", of(1), "v_threshold", of(4.5))), "in>n");
        for (String engine : List.of("float", "fixed")) {
            assertThat(run(graph, engine, 6, 4).out()).contains("Assumed reset: to the value");
            assertThat(column("n", 5)).containsExactly(0, 1, 0, 1, 0, 1);
            assertThat(run(graph, engine, 6, 4, "--reset-mode", "subtract").out())
                    .contains("Assumed reset: subtract");
            assertThat(column("n", 5)).containsExactly(0, 1, 1, 1, 1, 1);
            run(graph, engine, 6, 4, "--reset-mode", "subtract", "--set", "nodes.n.reset=value");
            assertThat(column("n", 5)).containsExactly(0, 1, 0, 1, 0, 1);
        }
        Cli.refuses(
                Stream.concat(command(graph, "float", 1, 1).stream(), Stream.of("--set", "nodes.in.reset=subtract"))
                        .toList(),
                "Input",
                "'reset'");
    }

    @Test
    void decisionsComeFromWhatFeedsTheOutput() {
        Map<String, Object> spiking = Map.of("type", "IF", "r", of(1, 1), "v_threshold", of(0.5, 0.5));
        Map<String, Object> huge = Map.of("type", "IF", "r", of(1, 1), "v_threshold", of(1e9, 1e9));
        Map<String, Object> swap = linear(of(0, 1), of(1, 0));
        for (Map<String, Object> graph : List.of(
                graph(Map.of("in", input(2), "a", spiking, "fc", swap, "out", output(2)), "in>a a>fc fc>out"),
                graph(Map.of("in", input(2), "a", integrator(2), "fc", swap, "out", output(2)), "in>a a>fc fc>out"),
                graph(Map.of("in", input(2), "fc", swap, "a", huge, "out", output(2)), "in>fc fc>a a>out"),
                graph(
                        Map.of("in", input(2), "fc", swap, "a", spiking, "fc2", swap, "b", spiking, "out", output(2)),
                        "in>fc fc>a a>out a>fc2 fc2>b"))) {
            assertThat(decide(graph).out()).contains("Accuracy 100%, float 100%");
        }
        assertThat(decide(
                                graph(
                                        Map.of("in", input(2), "a", spiking, "fc", swap, "out", output(2)),
                                        "in>a a>fc fc>out"),
                                "--set",
                                "output=a")
                        .out())
                .contains("Accuracy 0%");
    }

    @Test
    void aHeadAfterAVoltageGivesItsImage() {
        Map<String, Object> leaky = Map.of("type", "LI", "tau", of(2), "r", of(3), "v_leak", of(2));
        Map<String, Object> head = Map.of("type", "Affine", "weight", new double[][] {{10}}, "bias", of(1));
        // The leaky integrator's own voltages are 4 and 6.
        assertThat(voltages(
                        graph(Map.of("in", input(1), "n", leaky, "fc", head, "out", output(1)), "in>n n>fc fc>out"),
                        "fc",
                        2,
                        2))
                .containsExactly(41, 61);
    }

    @Test
    void aNeuronWithANegativeThresholdStartsAtRest() {
        Map<String, Object> graph = graph(
                Map.of(
                        "in",
                        input(1),
                        "n",
                        Map.of(
                                "type",
                                "LIF",
                                "tau",
                                of(2),
                                "r",
                                of(1),
                                "v_leak",
                                of(-64),
                                "v_threshold",
                                of(-50),
                                "v_reset",
                                of(-70))),
                "in>n");
        assertThat(voltages(graph, "n", 2, 0)).containsExactly(-64, -64);
        run(graph, "fixed", 4, 0);
        assertThat(column("n", 5)).containsOnly(0);
        run(graph, "float", 2, 0, "--set", "nodes.n.v_init=-56");
        assertThat(column("n", 4)).containsExactly(-60, -62);
    }

    @Test
    void aDelayOnALoopTakesItsOwnSteps() {
        Map<String, Object> cell = Map.of("type", "IF", "r", of(1), "v_threshold", of(0.5));
        Map<String, Object> late = Map.of("type", "Delay", "delay", of(3));
        run(
                graph(Map.of("in", input(1), "n", cell, "d", late), "in>n n>d d>n"),
                "float",
                7,
                0,
                "--set",
                "nodes.n.v_init=1");
        assertThat(column("n", 5)).containsExactly(1, 0, 0, 1, 0, 0, 1);
        run(
                graph(Map.of("in", input(1), "n", cell, "d", late, "m", cell), "in>n n>d d>m m>n"),
                "float",
                7,
                0,
                "--set",
                "nodes.n.v_init=1");
        assertThat(column("n", 5)).containsExactly(1, 0, 0, 1, 0, 0, 1);
    }

    @Test
    void anInfiniteTimeConstantIsNoLeakAndANegativeOneIsRefused() {
        Function<Double, Map<String, Object>> leaky = tau -> graph(
                Map.of("in", input(1), "n", Map.of("type", "LI", "tau", of(tau), "r", of(tau), "v_leak", of(0))),
                "in>n");
        assertThat(voltages(leaky.apply(Double.POSITIVE_INFINITY), "n", 3, 2)).containsExactly(2, 4, 6);
        Cli.refuses(command(leaky.apply(-5.0), "float", 1, 1), "tau", "negative");
        Cli.refuses(
                command(Map.of("type", "NIRGraph", "nodes", Map.of("in", input(1))), "float", 1, 1),
                "edges",
                "half-written");
    }

    @Test
    void calibrationSamplesChooseTheRegistersWhateverTheTestIs() {
        Scratch scratch = new Scratch(folder);
        Path graph = Hdf5Files.write(
                scratch.path("g.nir"), Map.of("node", graph(Map.of("in", input(1), "n", integrator(1)), "in>n")));
        Path weak = scratch.write("weak.csv", "step,index\n0,0\n");
        Path strong = scratch.write("strong.csv", "step,index,value\n0,0,90\n1,0,90\n");
        Function<List<Object>, Double> countsOfOne = more -> {
            Cli.run(Stream.concat(
                                    Stream.of(
                                            "run",
                                            graph,
                                            "--dt",
                                            "1s",
                                            "--input",
                                            weak,
                                            "--trace",
                                            scratch.path("trace.csv")),
                                    more.stream())
                            .toArray())
                    .expect(0);
            return column("n", 4)[0];
        };
        Cli.run("run", graph, "--dt", "1s", "--input", strong, "--trace", scratch.path("trace.csv"))
                .expect(0);
        double expected = column("n", 4)[0] / 90;
        assertThat(countsOfOne.apply(List.of("--calibrate", strong))).isEqualTo(expected);
        assertThat(countsOfOne.apply(List.of())).isGreaterThan(expected);
    }
}
