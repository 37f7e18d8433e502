package dev.bitspike.internal.compare.expected;

import static dev.bitspike.internal.io.nir.Graphs.graph;
import static dev.bitspike.internal.io.nir.Graphs.input;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.nir.Graphs;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two integrators take 2.5 and 0.75 thresholds a step. Sinabs fires the first 2, 3, 2, 3 times and the second 0, 1, 1, 1 times. */
class ExpectationTest {
    private static final int SAMPLES = 25;
    private static final double[] SINABS = {2, 0, 3, 1, 2, 1, 3, 1};

    @TempDir
    Path folder;

    private static double[] repeated(double... sample) {
        return IntStream.range(0, SAMPLES * sample.length)
                .mapToDouble(at -> sample[at % sample.length])
                .toArray();
    }

    private List<Object> command(String options, byte[] expected) {
        Scratch scratch = new Scratch(folder);
        Path file = Graphs.write(
                scratch.path("g.nir"),
                graph(
                        Map.of(
                                "in",
                                input(1),
                                "w",
                                Map.of("type", "Linear", "weight", new double[][] {{2.5}, {0.75}}),
                                "n",
                                Map.of("type", "IF", "r", new double[] {1, 1}, "v_threshold", new double[] {1, 1}),
                                "out",
                                Map.of("type", "Output", "shape", new long[] {2})),
                        "in>w w>n n>out"));
        return Stream.of(
                        Stream.of(
                                "compare",
                                file,
                                "--input",
                                scratch.write("in.npy", Scratch.npy(SAMPLES + ", 4, 1", repeated(1, 1, 1, 1)))),
                        Stream.of("--expect", scratch.write("out.npy", expected))
                                .filter(word -> expected.length > 0),
                        Stream.of(options.split(" ")))
                .<Object>flatMap(words -> words)
                .toList();
    }

    private Exit compare(String options, String shape, double[] expected) {
        return Cli.run(
                command(options, Scratch.npy(SAMPLES + ", " + shape, expected)).toArray());
    }

    @Test
    void spikesMatchByStepOrByCountAndTheCoreIsToldApart() {
        JsonNode json = compare("--from sinabs --json -", "4, 2", repeated(SINABS))
                .expect(0)
                .json();
        assertThat(json.at("/expected/match").asBoolean()).isTrue();
        assertThat(Stream.of("/spikes_float", "/spikes_fixed", "/surplus_spikes", "/exact/matched")
                        .map(key -> json.at(key).asInt()))
                .containsExactly(13 * SAMPLES, 7 * SAMPLES, 6 * SAMPLES, 7 * SAMPLES);
        assertThat(json.at("/explanation/main_cause").asText()).isEqualTo("neuron_form");
        assertThat(compare("--from sinabs", "2", repeated(10, 3))
                        .expect(0)
                        .out()
                        .replace('\n', ' '))
                .contains(
                        "exactly the 325 spikes",
                        "timing is not checked",
                        "up to 3 times",
                        "agrees with the core on 100%",
                        "max_spikes=1")
                .doesNotContain("Left out");
    }

    @Test
    void oneSpikeInAHundredMayDifferAndNoMore() {
        double[] expected = repeated(SINABS);
        expected[9] += 3;
        compare("--from sinabs", "4, 2", expected).expect(0);
        expected[9]++;
        JsonNode json =
                compare("--from sinabs --json -", "4, 2", expected).expect(1).json();
        assertThat(json.get("verdict").asText()).isEqualTo("fail");
        assertThat(Stream.of("sample", "step", "neuron", "expected", "float")
                        .map(key -> json.at("/expected/first_difference/" + key).asInt()))
                .containsExactly(1, 0, 1, 4, 0);
        assertThat(compare("--from sinabs", "4, 2", expected).out()).contains("No usual reading");
    }

    @Test
    void aMismatchFailsPassedGatesAndNamesTheOptionsThatAgree() {
        assertThat(compare("--dt 1s --min-f1 0.9", "4, 2", repeated(SINABS))
                        .expect(1)
                        .out())
                .contains("Passed --min-f1", "\n  --from sinabs\n");
        assertThat(compare("--from sinabs", "4, 2", repeated(1, 0, 1, 1, 1, 1, 1, 1))
                        .expect(1)
                        .out())
                .contains("\n  --from sinabs --set 'nodes.*.max_spikes=1'\n");
    }

    @Test
    void voltagesAreHeldToTheirOwnVariation() {
        double[] sums = repeated(2.5, 0.75, 5, 1.5, 7.5, 2.25, 10, 3);
        compare("--from sinabs --set nodes.n.readout=true", "4, 2", sums).expect(0);
        compare("--from sinabs --set nodes.n.readout=true", "2", repeated(25, 7.5))
                .expect(0);
        compare(
                        "--from sinabs --set nodes.n.readout=true",
                        "4, 2",
                        Arrays.stream(sums).map(v -> v + 0.001).toArray())
                .expect(1);
        Cli.refuses(
                command("--from sinabs --set nodes.n.readout=true", Scratch.npy("25, 2", repeated(0, 0))),
                "Save its voltages");
        compare("--from sinabs", "4, 2", repeated(0.5, 0.75, 0, 0.5, 0.5, 0.25, 0, 0))
                .expect(0);
        compare("--from sinabs", "4, 2", repeated(2.5, 0.75, 3, 1.5, 2.5, 1.25, 3, 1))
                .expect(0);
        assertThat(compare("--from sinabs", "4, 2", sums).expect(1).out()).contains("--set nodes.n.readout=true");
    }

    @Test
    void silenceIsNoAgreement() {
        assertThat(compare("--from sinabs --set nodes.n.v_threshold=50", "4, 2", new double[8 * SAMPLES])
                        .expect(1)
                        .out())
                .contains("silent in float");
    }

    @Test
    void withoutTheOptionAVerdictSaysSo() {
        for (String gate : List.of("", " --min-f1 0.9")) {
            assertThat(Cli.run(command("--from sinabs --set nodes.*.max_spikes=1" + gate, new byte[0])
                                    .toArray())
                            .expect(0)
                            .out())
                    .containsOnlyOnce("float was not checked against the framework");
        }
        assertThat(Cli.run("compare", "example:lif", "--explain", "none").out()).doesNotContain("framework");
    }

    @Test
    void theFileMustFit() {
        Cli.refuses(
                command("--from sinabs", Scratch.npy("4, 25, 2", repeated(SINABS))),
                "shape 4 x 25 x 2",
                "gives 25 x 4 x 2",
                "samples first");
        Cli.refuses(
                command("--from sinabs", Scratch.npy("25, 8", repeated(SINABS))), "shape 25 x 8", "gives 25 x 4 x 2");
        Cli.refuses(command("--from sinabs", Scratch.npy("25, 2", repeated(2.5, 0.75))), "not the mean");
        ByteBuffer columns = ByteBuffer.allocate(2 * SAMPLES);
        IntStream.range(0, 2 * SAMPLES).forEach(at -> columns.put((byte) (at < SAMPLES ? 10 : 3)));
        Cli.run(command("--from sinabs", Scratch.npy(1, "|u1", true, "25, 2", columns.array()))
                        .toArray())
                .expect(0);
    }
}
