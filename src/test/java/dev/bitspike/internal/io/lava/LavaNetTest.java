package dev.bitspike.internal.io.lava;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.Hdf5Files;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LavaNetTest {
    @TempDir
    Path folder;

    private static Map<String, Object> layer(String type, long[] shape, long threshold, Map<String, Object> more) {
        Map<String, Object> layer = new HashMap<>(Map.of(
                "type",
                new String[] {type},
                "shape",
                shape,
                "neuron",
                Map.of("type", "CUBA", "iDecay", 4096L, "vDecay", 4096L, "vThMant", threshold, "refDelay", 1L)));
        layer.putAll(more);
        return layer;
    }

    private List<Object> command(List<Map<String, Object>> layers, double... held) {
        Scratch scratch = new Scratch(folder);
        Path file = Hdf5Files.write(
                scratch.path("n.net"),
                Map.of(
                        "layer",
                        IntStream.range(0, layers.size())
                                .boxed()
                                .collect(Collectors.toMap(Object::toString, layers::get))));
        return List.of(
                "run",
                file,
                "--steps",
                5,
                "--hold",
                "input=" + scratch.write("in.npy", Scratch.npy(held.length + ",", held)),
                "--trace",
                scratch.path("trace.csv"));
    }

    private double[] inWeights(String population, int column) {
        return Arrays.stream(Hdf5Files.column(folder.resolve("trace.csv"), population, column))
                .map(counts -> counts / 64)
                .toArray();
    }

    @Test
    void axonalDelaysHoldBackTheNextLayerButNotTheRecurrence() {
        Map<String, Object> first = layer(
                "recurrent",
                new long[] {2},
                0,
                Map.of(
                        "weight",
                        new float[][] {{2}, {4}},
                        "weight_rec",
                        new float[][] {{0, 10}, {0, 0}},
                        "delay",
                        new float[] {0, 2}));
        Exit exit = Cli.run(command(
                                List.of(
                                        first,
                                        layer(
                                                "dense",
                                                new long[] {1},
                                                (1 << 18) - 1,
                                                Map.of("weight", new float[] {-3, 101}, "bias", new float[] {7}))),
                                1)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer0", 3)).containsExactly(0, 0, 2, 4, 12, 4, 12, 4, 12, 4);
        assertThat(inWeights("layer1", 4)).containsExactly(7, 7, 4, 4, 105);
        assertThat(exit.err()).contains("vth_bits=18");
    }

    @Test
    void anOldConvolutionWithATrailingAxisFollowsABareInputLayer() {
        Map<String, Object> input = Map.of("type", new String[] {"input"}, "shape", new long[] {1, 1, 3});
        Cli.run(command(
                                List.of(
                                        input,
                                        layer("conv", new long[] {1, 1, 2}, 1000, Map.of("weight", new float[][][][][] {
                                            {{{{2}, {20}}}}
                                        }))),
                                1,
                                2,
                                3)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer1", 3)).startsWith(0, 0, 42, 64);
    }

    private static Map<String, Object> pool(long[] shape, long[] stride, long[] padding, float[][] kernel) {
        return layer(
                "pool",
                shape,
                1000,
                Map.of(
                        "kernelSize",
                        new long[] {kernel.length, kernel[0].length},
                        "stride",
                        stride,
                        "padding",
                        padding,
                        "weight",
                        new float[][][][] {{kernel}}));
    }

    /** Runs a pool on the inputs 1, 2, 3 and so on. */
    private Exit pooled(long[] in, Map<String, Object> pool) {
        double[] held = IntStream.rangeClosed(1, (int) (in[0] * in[1] * in[2]))
                .asDoubleStream()
                .toArray();
        return Cli.run(command(List.of(Map.of("type", new String[] {"input"}, "shape", in), pool), held)
                        .toArray())
                .expect(0);
    }

    @Test
    void aPoolSumsEachChannelAndPadsASideThatDoesNotDivide() {
        float[][] kernel = {{2, 2}, {2, 2}};
        pooled(new long[] {2, 2, 4}, pool(new long[] {2, 1, 2}, new long[] {2, 2}, new long[2], kernel));
        assertThat(inWeights("layer1", 3)).startsWith(28, 44, 92, 108);
        Exit odd = pooled(new long[] {2, 3, 3}, pool(new long[] {2, 2, 2}, new long[] {2, 2}, new long[2], kernel));
        assertThat(inWeights("layer1", 3)).startsWith(24, 18, 30, 18, 96, 54, 66, 36);
        assertThat(odd.err()).doesNotContain("neighbouring");
        // Five columns gain one zero, not three, so a kernel of four leaves the last one out.
        pooled(new long[] {1, 1, 5}, pool(new long[] {1, 1, 1}, new long[] {1, 4}, new long[2], new float[][] {
            {2, 2, 2, 2}
        }));
        assertThat(inWeights("layer1", 3)).startsWith(20);
    }

    @Test
    void aPaddedPoolReachesAcrossChannelsAsInSlayer() {
        float[][] kernel = {{2}, {2}, {2}};
        Map<String, Object> pool = pool(new long[] {2, 3, 1}, new long[] {1, 1}, new long[] {1, 0}, kernel);
        assertThat(pooled(new long[] {2, 3, 1}, pool).err()).contains("neighbouring channel");
        assertThat(inWeights("layer1", 3)).startsWith(6, 12, 18, 24, 30, 22);
        Cli.refuses(command(List.of(pool), 1), "layer/0", "Input block");
    }

    @Test
    void aPoolAfterAPoolWaitsAStepAndItsAxons() {
        Map<String, Object> first = pool(new long[] {1, 1, 2}, new long[] {1, 2}, new long[2], new float[][] {{2, 2}});
        first.put("delay", new float[] {2});
        Map<String, Object> second = pool(new long[] {1, 1, 1}, new long[] {1, 2}, new long[2], new float[][] {{4, 4}});
        Cli.run(command(List.of(first, second), 300, 300, 0, 0).toArray()).expect(0);
        assertThat(inWeights("layer1", 3)).containsExactly(0, 0, 0, 4, 4);
    }

    @Test
    void whatCannotRunIsRefusedByName() throws IOException {
        Map<String, Object> weight = Map.of("weight", new float[][] {{2}});
        Cli.refuses(command(List.of(layer("unpool", new long[] {1}, 1, weight)), 1), "layer/0", "'unpool'");
        Cli.refuses(
                command(
                        List.of(layer(
                                "dense",
                                new long[] {1},
                                1,
                                Map.of("weight", new float[][] {{2}}, "neuron", Map.of("type", "RF")))),
                        1),
                "layer/0/neuron",
                "'RF'");
        Cli.refuses(
                command(List.of(layer("dense", new long[] {1}, 1, Map.of("weight", new float[] {-2, 255}))), 1, 1),
                "layer/0/weight[0][1]",
                "255 does not fit");
        byte[] whole = Files.readAllBytes(folder.resolve("n.net"));
        Cli.refuses(
                List.of(
                        "run",
                        new Scratch(folder).write("cut.net", Arrays.copyOf(whole, whole.length / 2)),
                        "--steps",
                        1),
                "cut.net",
                "cut short");
    }

    private static Map<String, Object> with(Map<String, Object> layer, Map<String, Object> neuronKeys) {
        Map<Object, Object> neuron = new HashMap<>((Map<?, ?>) requireNonNull(layer.get("neuron")));
        neuron.putAll(neuronKeys);
        Map<String, Object> changed = new HashMap<>(layer);
        changed.put("neuron", neuron);
        return changed;
    }

    private double[] column(String population, int column) {
        return Hdf5Files.column(folder.resolve("trace.csv"), population, column);
    }

    @Test
    void eachNameOfARecurrentLayerRuns() {
        Map.of("dense_rec", "weight_rec", "recurrent", "recWeight").forEach((type, key) -> {
            Cli.run(command(
                                    List.of(layer(
                                            type,
                                            new long[] {1},
                                            0,
                                            Map.of("weight", new float[][] {{2}}, key, new float[][] {{10}}))),
                                    1)
                            .toArray())
                    .expect(0);
            assertThat(inWeights("layer0", 3)).containsExactly(0, 2, 12, 12, 12);
        });
    }

    @Test
    void aLastLayerWithNoNeuronAndAnAverageAreReadOuts() {
        Map<String, Object> first =
                layer("dense", new long[] {4}, 1, Map.of("weight", new float[][] {{2}, {0}, {2}, {2}}));
        Cli.run(command(
                                List.of(
                                        first,
                                        Map.of("type", "dense", "shape", new long[] {1}, "weight", new float[][] {
                                            {2, 4, 8, 16}
                                        })),
                                1)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer1", 4)).containsExactly(0, 0, 26, 26, 26);
        Cli.run(command(List.of(first, Map.of("type", "average", "shape", new long[] {2, 1, 1})), 1)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer1", 4)).startsWith(0, 0, 1, 2, 1, 2);
        Cli.refuses(command(List.of(Map.of("type", "dense", "shape", new long[] {1})), 1), "weight", "half-written");
    }

    @Test
    void weightExpDividesTheWeightsAndTheBias() {
        Map<String, Object> layer =
                layer("dense", new long[] {1}, 1000, Map.of("weight", new float[][] {{40}}, "bias", new float[] {8}));
        Exit exit = Cli.run(command(List.of(with(layer, Map.of("weight_exp", new float[] {2}))), 1)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer0", 4)).startsWith(2, 12);
        assertThat(exit.err()).contains("weight_exp");
        Cli.run(command(List.of(with(layer, Map.of("weight_exp", new float[] {-3}))), 1)
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer0", 4)).startsWith(64, 384);
    }

    @Test
    void aFractionKeepsItsStrengthAndAGainItsMeaning() {
        List<Object> command = command(
                List.of(
                        layer("dense", new long[] {1}, 4, Map.of("weight", new float[][] {{14}})),
                        layer("dense", new long[] {1}, (1 << 18) - 1, Map.of("weight", new float[][] {{6}}))),
                0.375);
        assertThat(Cli.run(command.toArray()).expect(0).err()).contains("steps of 1/64");
        assertThat(inWeights("layer0", 3)).startsWith(0, 5.25);
        assertThat(inWeights("layer1", 4)).containsExactly(0, 0, 6, 6, 6);
        Cli.run(Stream.concat(command.stream(), Stream.of("--set", "inputs.input.gain=8"))
                        .toArray())
                .expect(0);
        assertThat(inWeights("layer0", 3)).startsWith(0, 42);
    }

    @Test
    void sigmaDeltaLayersSendTheChangesOfTheirActivations() {
        BiFunction<String, Double, double[]> output = (activation, held) -> {
            Cli.run(command(
                                    List.of(
                                            Map.of(
                                                    "type",
                                                    "input",
                                                    "shape",
                                                    new long[] {1},
                                                    "neuron",
                                                    Map.of("type", "SDNN", "vThMant", 0L)),
                                            Map.of(
                                                    "type",
                                                    "dense",
                                                    "shape",
                                                    new long[] {2},
                                                    "weight",
                                                    new float[][] {{64}, {-128}},
                                                    "bias",
                                                    new float[] {1, 0},
                                                    "neuron",
                                                    Map.of("type", "SDNN", "vThMant", 2L, "activation", activation)),
                                            Map.of(
                                                    "type",
                                                    "dense",
                                                    "shape",
                                                    new long[] {1},
                                                    "weight",
                                                    new float[][] {{1, 1}},
                                                    "neuron",
                                                    Map.of("type", "SDNN", "vThMant", 0L, "sigma_output", 1L))),
                                    held)
                            .toArray())
                    .expect(0);
            return inWeights("layer2", 4);
        };
        // The bias of 1 is below the threshold, so it waits and goes out with the input: 3 + 1, and -6 without a ReLU.
        assertThat(output.apply("relu", 3.0)).containsExactly(0, 0, 4, 4, 4);
        assertThat(output.apply("identity", 3.0)).containsExactly(0, 0, -2, -2, -2);
        assertThat(output.apply("relu", 3.25)).containsExactly(0, 0, 4.25, 4.25, 4.25);
        assertThat(column("layer2", 5)).containsOnly(0);
    }
}
