package dev.bitspike.internal.cli;

import static dev.bitspike.internal.io.nir.Graphs.graph;
import static dev.bitspike.internal.io.nir.Graphs.input;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.io.nir.Graphs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSetsTest {
    @TempDir
    Path folder;

    /** The export passes over most of these samples, and the real values make the calibration's sums depend on their order. */
    @Slow
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSignOffWritesTheSameFilesOnAnyThreads(boolean real) {
        SplittableRandom random = new SplittableRandom(1);
        Scratch scratch = new Scratch(folder);
        double[][] weights = Stream.generate(() -> random.doubles(33, -0.2, 0.3).toArray())
                .limit(2000)
                .toArray(double[][]::new);
        Path graph = Graphs.write(
                scratch.path("g.nir"),
                graph(
                        Map.of(
                                "in",
                                input(33),
                                "w",
                                Map.of("type", "Linear", "weight", weights),
                                "n",
                                Map.of(
                                        "type",
                                        "LIF",
                                        "tau",
                                        new double[] {4e-4},
                                        "r",
                                        new double[] {4},
                                        "v_leak",
                                        new double[] {0},
                                        "v_threshold",
                                        new double[] {1})),
                        "in>w w>n"));
        Path samples = scratch.write(
                "x.npy",
                Scratch.npy(
                        "6001, 2, 33",
                        random.doubles(6001 * 2 * 33)
                                .map(value -> value < 0.7 ? 0 : real ? value : 1)
                                .toArray()));
        for (int threads : new int[] {1, 3}) {
            Cli.run(
                            "signoff",
                            graph,
                            "--from",
                            "snntorch",
                            "--input",
                            samples,
                            "--threads",
                            threads,
                            "--explain-steps",
                            20,
                            "--out",
                            scratch.path("on" + threads))
                    .expect(0);
        }
        List<String> files = new Scratch(scratch.path("on1")).names();
        assertThat(new Scratch(scratch.path("on3")).names()).isEqualTo(files).contains("result.json");
        files.stream()
                .filter(name -> Files.isRegularFile(scratch.path("on1").resolve(name)))
                .forEach(name -> assertThat(scratch.path("on3").resolve(name))
                        .hasSameBinaryContentAs(scratch.path("on1").resolve(name)));
    }
}
