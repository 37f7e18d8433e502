package dev.bitspike.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.verify.export.Benches;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleNetworkTest {
    private static final String DRIVEN = """
            steps: 200
            dt: 1 ms
            inputs: {in: {size: 20, poisson: {probability: 0.2}}}
            populations:
              net: {size: 20, NEURONS}
            connections:
              - {from: in, to: net, pattern: random, probability: 0.5, weights: 120, weight_exp: EXP}
              - {from: net, to: net, pattern: random, probability: 0.2, weights: -40, weight_exp: EXP, delay: 2}
            """;

    private static final String LIF = DRIVEN.replace("NEURONS", "rule: rule:subtract, registers: {threshold: 900}")
            .replace("EXP", "0");

    @TempDir
    Path folder;

    private Path write(String name, String text) {
        return new Scratch(folder).write(name, text);
    }

    private String trace(Path model, Object... options) {
        Cli.run(Stream.concat(Stream.of("run", model, "--trace", folder.resolve("trace.csv")), Stream.of(options))
                        .toArray())
                .expect(0);
        return new Scratch(folder).read("trace.csv");
    }

    @Test
    void theLoihiRuleRunsAsTheBuiltInNeuronDoesOnBothEngines() throws IOException {
        String registers = "registers: {decay_u: 1000, decay_v: 300, refractory_delay: 3, vth_mant: "
                + IntStream.range(0, 20).mapToObj(i -> 900 + 40 * i).toList() + "}";
        Path tuned = write("a.yaml", DRIVEN.replace("NEURONS", registers).replace("EXP", "0"));
        Path rule = write(
                "b.yaml",
                DRIVEN.replace("NEURONS", "rule: rule:loihi, " + registers).replace("EXP", "6"));
        assertThat(trace(rule)).isEqualTo(trace(tuned)).contains(",1\n");
        trace(tuned, "--engine", "float");
        List<Map<String, String>> expected = Benches.csv(folder.resolve("trace.csv"));
        trace(rule, "--engine", "float");
        List<Map<String, String>> actual = Benches.csv(folder.resolve("trace.csv"));
        for (int row = 0; row < expected.size(); row++) {
            assertThat(Double.parseDouble(actual.get(row).get("v")))
                    .isCloseTo(Double.parseDouble(expected.get(row).get("v")), within(1e-6));
        }
    }

    @Test
    void spikesCarryTheirValuesToNamedInputs() {
        write("send.yaml", "inputs: {input: s8}\nstep: spike = input - 4\n");
        write(
                "sum.yaml",
                "inputs: {up: s16, down: s16}\nstate: {total: s16 = 10}\nstep: |\n  total' = sat(total + up - (down >> 1), s16)\n  spike = 0\n");
        Path model = write("m.yaml", """
                steps: 2
                inputs: {in: {size: 1, constant: 1}}
                populations: {a: {size: 1, rule: send.yaml}, b: {size: 1, rule: sum.yaml}}
                connections:
                  - {from: in, to: a, weights: 1}
                  - {from: a, to: b, synapse: up, weights: -1001, delay: 0}
                  - {from: a, to: b, synapse: down, weights: 3, delay: 0}
                """);
        // Each step adds -3 * -1001, and takes away half of -9, which is -5 when floored.
        assertThat(trace(model)).endsWith("0,a,0,0,0,-3\n0,b,0,0,3018,0\n1,a,0,0,0,-3\n1,b,0,0,6026,0\n");
        assertThat(trace(model, "--engine", "float")).endsWith("1,b,0,0,6025,0\n");
        assertThat(Cli.run("run", model, "--steps", 13, "--json", "-")
                        .expect(0)
                        .json()
                        .at("/populations/b/overflows/rule")
                        .asInt())
                .isEqualTo(3);
        Cli.run("compare", model, "--lock-step").expect(0);
        Cli.refuses(
                List.of("run", model, "--set", "inputs.in.constant=200"),
                "send.yaml",
                "is 200 in step 0, neuron 0 of a",
                "outside s8");
        Cli.refuses(
                List.of(
                        "run",
                        write("n.yaml", new Scratch(folder).read("m.yaml").replace("synapse: up, ", ""))),
                "several inputs",
                "up or down");
    }

    @Slow
    @Test
    void everyCommandWorksOrSaysWhatDoesNotApply() {
        Path model = write("m.yaml", LIF);
        Path out = folder.resolve("out");
        JsonNode result = Cli.run("signoff", model, "--out", out, "--min-f1", 0.1, "--json", "-")
                .expect(0)
                .json();
        assertThat(result.at("/compare/not_applicable").toString()).contains("proven bound");
        assertThat(result.at("/profile/exact").asBoolean(true)).isFalse();
        assertThat(result.at("/export/core/left_out").asText()).contains("follows a rule");
        assertThat(result.at("/export/sets/rule/joint/mutation/killed").asInt())
                .isEqualTo(result.at("/export/sets/rule/joint/mutation/total").asInt())
                .isPositive();
        Benches.passes(Benches.make(out.resolve("vectors"), "icarus"));
        assertThat(Cli.run("profile", model, "--target", "loihi-sanafe")
                        .expect(0)
                        .out())
                .contains("Rules are an estimate");
        assertThat(Cli.run("compare", model, "--lock-step").expect(0).out()).contains("In lock-step");
        assertThat(Cli.run("run", model, "--stats").expect(0).out()).contains("a rule (net)");
        assertThat(Cli.run("sweep", model, "--vary", "populations.net.registers.leak=2:4", "--json", "-")
                        .expect(0)
                        .json()
                        .get("points"))
                .hasSize(3);
        Cli.refuses(List.of("minimize", model, "--min-f1", 0.5), "states its own widths");
    }

    @Slow
    @Test
    void aMixedModelIsQuantizedAndExportedWithABenchForEachDatapath() {
        Path model = write("m.yaml", LIF.replace("connections:", """
                  cell: {size: 2, neuron: {r_m: 100 MOhm, c_m: 100 pF, v_rest: -65 mV, v_threshold: -50 mV, v_reset: -65 mV}}
                  sign: {size: 2, rule: rule:ternary, constants: {high: 200}}
                connections:
                  - {from: net, to: cell, weights: 2 mV}
                  - {from: cell, to: sign, weights: [[301, 0], [0, -707]]}"""));
        Cli.run("quantize", model, "--out", folder.resolve("q")).expect(0);
        assertThat(trace(folder.resolve("q/model.yaml")))
                .isEqualTo(trace(model))
                .contains(",-1\n");
        Cli.run("export", model, "--out", folder.resolve("out"), "--fix", "leak=4", "--max-rows", 200)
                .expect(0);
        assertThat(Benches.make(folder.resolve("out"), "icarus").expect(0).out())
                .contains("In rule1/,", "In rule2/,");
    }

    @Test
    void aDiagnosisVariesRegistersAndTheRule() {
        Path model = write("m.yaml", LIF);
        Path device = write("device.csv", trace(model, "--set", "populations.net.registers.threshold=1127"));
        assertThat(Cli.run("check", model, "--against", device, "--diagnose")
                        .expect(1)
                        .out())
                .contains(
                        "threshold of net is 1127",
                        "--set populations.net.registers.threshold=1127",
                        "spike = x >= threshold");
        write("own.yaml", BuiltInRules.text("subtract").replace("(v >> leak)", "round(v, leak, nearest)"));
        device = write("device.csv", trace(model, "--set", "populations.net.rule=own.yaml"));
        assertThat(Cli.run("check", model, "--against", device, "--diagnose")
                        .expect(1)
                        .out())
                .contains("net has x = sat(v - round(v, leak, nearest) + input, s14)");

        model = write(
                "m.yaml",
                DRIVEN.replace("NEURONS", "registers: {decay_v: 900, vth_mant: 420}")
                        .replace("EXP", "0"));
        device = write("device.csv", trace(model, "--set", "populations.net.registers.vth_mant=427"));
        assertThat(Cli.run("check", model, "--against", device, "--diagnose")
                        .expect(1)
                        .out())
                .contains("vth_mant of net is 427");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rule: rule:loihi                                | register vth_mant has no value
            rule: rule:subtract, registers: {leak: 8}       | 0 ... 7
            rule: rule:subtract, registers: {leek: 1}       | Did you mean 'leak'
            rule: rule:lif, constants: {leak: -1}           | must not be negative
            rule: none.yaml                                 | no such file
            rule: rule:lif, neuron: {}                      | unknown key 'neuron'
            """)
    void aBadPopulationIsRefused(String neurons, String words) {
        Cli.refuses(
                List.of(
                        "run",
                        write("m.yaml", DRIVEN.replace("NEURONS", neurons).replace("EXP", "0"))),
                words);
    }
}
