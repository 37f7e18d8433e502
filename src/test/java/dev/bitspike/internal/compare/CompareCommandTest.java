package dev.bitspike.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareCommandTest {
    /** Neuron 1 reaches 5.25 in float and 5 on the core when its line is held, so only float passes its threshold. */
    private static final String MODEL = """
        arithmetic: {base: loihi, shift: 0}
        inputs: {in: {size: 2}}
        populations: {out: {size: 2, registers: {decay_v: 2048, vth_mant: [2, 5]}}}
        connections: [{from: in, to: out, pattern: one_to_one, weights: 3}]
        """;

    @TempDir
    Path folder;

    /** Both decide 0; only float decides, for 1; both are silent; both decide 1. */
    private List<Object> samples(Object... more) {
        Scratch scratch = new Scratch(folder);
        double[] held = {1, 0, 0, 1, 0, 0, 0, 2};
        Path input = scratch.write(
                "in.npy",
                Scratch.npy(
                        "4, 3, 2",
                        IntStream.range(0, 24)
                                .mapToDouble(at -> held[at / 6 * 2 + at % 2])
                                .toArray()));
        return Stream.concat(
                        Stream.of(
                                "compare", scratch.write("model.yaml", MODEL), "--kernel", "scalar", "--input", input),
                        Arrays.stream(more))
                .toList();
    }

    private Exit compare(Object... more) {
        return Cli.run(samples(more).toArray());
    }

    @Test
    void decisionsAndAccuracyAreCounted() {
        JsonNode json = compare(
                        "--labels", new Scratch(folder).write("labels.csv", "label\n0\n1\n1\n0\n"), "--json", "-")
                .expect(0)
                .json();
        assertThat(Stream.of(
                                "agreed",
                                "silent",
                                "agreement",
                                "accuracy_fixed",
                                "accuracy_float",
                                "differing/0/sample",
                                "differing/0/float")
                        .map(key -> json.at("/decisions/" + key).asDouble()))
                .containsExactly(2.0, 1.0, 2.0 / 3, 0.25, 0.5, 1.0, 1.0);
        assertThat(json.at("/decisions/differing/0/fixed").isNull()).isTrue();
        assertThat(json.at("/first_divergence/sample").asInt()).isEqualTo(1);
        assertThat(json.at("/first_divergence_step").asInt()).isEqualTo(2);
    }

    @Test
    void threadsChangeNothing() {
        assertThat(compare("--threads", 3, "--json", "-").expect(0).out())
                .isEqualTo(compare("--threads", 1, "--json", "-").out());
    }

    /** The core fires 6 spikes and float 7, so F1 is 12/13. */
    @ParameterizedTest
    @CsvSource({
        "--max-rate-error, 15%, 14%, out fired 6 spikes for float's 7",
        "--min-f1, 0.92, 0.93, is 0.923",
        "--min-agreement, 66%, 0.67, is 0.6666"
    })
    void aGateFailsWithItsReason(String gate, String passing, String failing, String reason) {
        assertThat(compare(gate, passing).expect(0).out()).contains("Passed " + gate);
        assertThat(compare(gate, failing).expect(1).out()).contains("FAILED " + gate, reason);
    }

    @Test
    void overflowAndAccuracyAreGated() {
        compare("--no-overflow").expect(0);
        assertThat(compare("--no-overflow", "--set", "arithmetic.acc_bits=3")
                        .expect(1)
                        .out())
                .contains("3 overflows, the most in out");
        Path labels = new Scratch(folder).write("labels.npy", Scratch.npy("4,", 0, 1, 1, 1));
        compare("--labels", labels, "--min-accuracy", "50%").expect(0);
        compare("--labels", labels, "--min-accuracy", "51%").expect(1);
    }

    @Test
    void silenceIsSaidAndPassesNoGate() {
        Exit exit = Cli.run(
                        "compare",
                        "example:silent",
                        "--steps",
                        50,
                        "--kernel",
                        "scalar",
                        "--min-f1",
                        0,
                        "--max-rate-error",
                        "100%")
                .expect(1);
        assertThat(exit.out())
                .contains("Silent", "rheobase", "FAILED --min-f1", "FAILED --max-rate-error")
                .doesNotContain("spikes agree");
    }

    @Test
    void badOptionsAreRefused() {
        Scratch scratch = new Scratch(folder);
        Cli.refuses(samples("--min-f1", 95), "--min-f1", "percentage");
        Cli.refuses(samples("--window", "1ms"), "--window", "no dt");
        Cli.refuses(samples("--window", 1.5), "whole number");
        Cli.refuses(samples("--tau", 0), "--tau");
        Cli.refuses(samples("--min-accuracy", 0.5), "--labels");
        Cli.refuses(samples("--labels", scratch.write("short.csv", "0\n1\n")), "short.csv", "4 samples");
        Cli.refuses(
                samples("--labels", scratch.write("high.csv", "0\n1\n2\n0\n"), "--html", scratch.path("kept.html")),
                "sample 2",
                "0 ... 1");
        Cli.refuses(List.of("compare", "example:network", "--min-agreement", 1), "sample set");
        assertThat(scratch.path("kept.html")).doesNotExist();
    }

    @Test
    void lockStepRunsOnTheKernelThatItReportsWithTheSameResult() {
        Function<String, JsonNode> run =
                kernel -> Cli.run("compare", "example:network", "--lock-step", "--json=-", "--kernel", kernel)
                        .expect(0)
                        .json();
        JsonNode vector = run.apply("vector");
        JsonNode scalar = run.apply("scalar");
        assertThat(List.of(vector.get("kernel").asText(), scalar.get("kernel").asText()))
                .containsExactly("vector", "scalar");
        assertThat(vector.get("populations")).isEqualTo(scalar.get("populations"));
        assertThat(vector.get("explanation")).isEqualTo(scalar.get("explanation"));
    }

    /** The expected values come from a separate numpy implementation. */
    @Slow
    @Test
    void oxfordMatchesAnIndependentComparison() throws IOException {
        Path oxford = Needs.sharedCase("core/oxford");
        JsonNode json = Cli.run(
                        "compare",
                        oxford.resolve("network.net"),
                        "--input",
                        oxford.resolve("input.csv"),
                        "--steps",
                        2000,
                        "--explain",
                        "none",
                        "--json",
                        "-")
                .expect(0)
                .json();
        JsonNode expected = new ObjectMapper()
                .readTree(Needs.sharedCase("core/oxford-compare/case.json").toFile())
                .at("/json/result.json");
        assertThat(expected).isNotEmpty();
        expected.properties()
                .forEach(entry -> assertThat(
                                json.at("/" + entry.getKey().replace('.', '/')).asDouble())
                        .as(entry.getKey())
                        .isCloseTo(
                                entry.getValue()
                                        .path("near")
                                        .asDouble(entry.getValue().asDouble()),
                                within(1e-5)));
    }
}
