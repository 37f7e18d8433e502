package dev.bitspike.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The verdict of each command, on models whose spike counts follow from their registers. */
class JudgementTest {
    /** Both engines fire {@code steady} at every step. Half of the weight 3 is 1.5 in float and 1 on the core, and nothing overflows. */
    private static final String MODEL = """
        arithmetic: {base: loihi, shift: 0}
        populations:
          steady: {size: 1, registers: {bias_mant: 1, vth_mant: 0}}
          out: {size: 1, registers: {decay_v: 4096, vth_mant: 1}}
        connections: [{from: steady, to: out, weights: 3, weight_exp: -1, delay: 0}]
        """;

    @TempDir
    Path folder;

    private Exit run(String command, int steps, String more) {
        Object model = new Scratch(folder).write("model.yaml", MODEL);
        return Cli.run(Stream.of(
                        Stream.of(command, model, "--steps", steps, "--kernel", "scalar"),
                        Stream.<Object>of("--out", folder.resolve("out")).filter(word -> command.equals("signoff")),
                        Arrays.<Object>stream(more.split(" +")).filter(word -> !word.equals("")))
                .flatMap(words -> words)
                .toArray());
    }

    private static JsonNode verdict(Exit exit, String expected) {
        JsonNode json = exit.expect(expected.equals("fail") ? 1 : 0).json();
        assertThat(json.get("verdict").asText()).isEqualTo(expected);
        assertThat(json.get("passed").asBoolean()).isEqualTo(!expected.equals("fail"));
        return json;
    }

    @ParameterizedTest
    @CsvSource({
        "signoff, 10, '', fail",
        "signoff, 9, '', not_judged",
        "signoff, 9, --no-overflow, pass",
        "signoff, 40, --record steady --min-f1 1, fail",
        "compare, 40, '', not_judged",
        "compare, 40, --no-overflow, fail",
        "compare, 40, --no-overflow --lock-step, fail",
        "compare, 40, --record steady --min-f1 1, fail",
        "sweep, 40, '--vary seed=1,2', not_judged",
        "sweep, 40, '--vary arithmetic.rounding=floor,ceil --no-overflow', fail",
        "sweep, 40, '--vary connections.0.weights=4,6 --no-overflow', pass"
    })
    void aDeadPopulationFailsOnceItIsBusy(String command, int steps, String more, String expected) {
        verdict(run(command, steps, more + " --json -"), expected);
    }

    /** With no leak, float passes a threshold of n every floor(n / 1.5) + 1 steps, and the core every n + 1. */
    @ParameterizedTest
    @CsvSource({"1, 30, fail", "2, 20, not_judged"})
    void theLimitIsAFactorOfTwo(int threshold, int fixed, String expected) {
        JsonNode json = verdict(
                run(
                        "signoff",
                        60,
                        "--json - --set populations.out.registers.decay_v=0 --set populations.out.registers.vth_mant="
                                + threshold),
                expected);
        assertThat(json.at("/compare/populations/out/spikes_fixed").asInt()).isEqualTo(fixed);
    }

    @Test
    void aPopulationThatOnlyTheCoreFiresFails() {
        // An input of -64 wraps to 0 in 6 bits, so the inhibition that keeps float silent is lost.
        JsonNode json = verdict(
                run(
                        "signoff",
                        40,
                        "--json - --set connections.0.weights=-128 --set arithmetic.acc_bits=6 --set populations.out.registers.bias_mant=2"),
                "fail");
        assertThat(json.at("/compare/rate_mismatches/0/spikes_fixed").asInt()).isEqualTo(40);
        assertThat(json.at("/compare/rate_mismatches/0/spikes_float").asInt()).isZero();
    }

    /** The core fires every third step and float every second, so in lock-step it is always reset first. */
    @Test
    void lockStepCountsAreNotTakenForRates() {
        JsonNode json = verdict(
                run(
                        "compare",
                        60,
                        "--json - --lock-step --no-overflow --set populations.out.registers.decay_v=0 --set populations.out.registers.vth_mant=2"),
                "pass");
        assertThat(json.at("/populations/out/spikes_fixed").asInt()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "signoff, --no-overflow, not_judged",
        "compare, --no-overflow, not_judged",
        "compare, --min-f1 0, fail",
        "sweep, '--no-overflow --vary populations.out.registers.bias_mant=0,2', not_judged"
    })
    void silenceIsNoPass(String command, String more, String expected) {
        verdict(run(command, 40, more + " --json - --set populations.steady.registers.bias_mant=0"), expected);
    }

    /** Float passes 7 at its fifth step and resets a core that is at 5. Alone, the core reaches 8, which 4 bits cannot hold. */
    @Test
    void lockStepDoesNotHideAnOverflowFromTheGate() {
        JsonNode json = verdict(
                run(
                        "compare",
                        9,
                        "--json - --lock-step --no-overflow --set arithmetic.v_bits=4 --set populations.out.registers.decay_v=0 --set populations.out.registers.vth_mant=7"),
                "fail");
        assertThat(json.get("overflows").asInt()).isZero();
        assertThat(json.at("/gates/0/value").asInt()).isEqualTo(2);
    }

    @Test
    void theVerdictLeadsTheSummaryAndThePage() {
        String dead = "out is dead on the integer core: 0 spikes for float's 40";
        assertThat(run("signoff", 40, "").expect(1).out()).startsWith("FAIL: ").contains("FAILED: " + dead);
        Scratch written = new Scratch(folder.resolve("out"));
        assertThat(written.read("summary.txt")).startsWith("FAIL: ");
        assertThat(written.read("report.html")).contains("<div class=\"verdict bad\"><h2>FAIL: ");
        assertThat(run("compare", 40, "").expect(0).out())
                .startsWith("NOT JUDGED: ")
                .contains("Warning: " + dead);
    }

    /** A rate error of 100% is what a dead core has. */
    @ParameterizedTest
    @CsvSource({"150", "1000"})
    void minimizeNeverChoosesADeadCore(int steps) {
        JsonNode json = verdict(
                Cli.run(
                        "minimize",
                        "example:lif",
                        "--steps",
                        steps,
                        "--kernel",
                        "scalar",
                        "--max-rate-error",
                        "100%",
                        "--json",
                        "-"),
                "pass");
        assertThat(json.get("trials"))
                .filteredOn(trial -> trial.get("spikes_fixed").isNumber()
                        && trial.get("spikes_fixed").asInt() == 0)
                .isNotEmpty()
                .noneMatch(trial -> trial.get("passed").asBoolean());
    }

    @Test
    void aNetworkOfReadoutsIsJudgedByItsDecisions(@TempDir Path own) {
        Scratch files = new Scratch(own);
        Path model = files.write("m.yaml", """
        format: 1
        inputs: {in: {size: 2}}
        populations: {out: {size: 2, registers: {vth_mant: 131071, v_max: 1000000}}}
        connections: [{from: in, to: out, weights: [[10, 0], [0, 10]]}]
        """);
        Path events = files.write("in.csv", "sample,step,index\n0,0,0\n1,0,1\n");
        assertThat(Cli.run("compare", model, "--input", events, "--steps", 3, "--min-agreement", 1)
                        .expect(0)
                        .out())
                .startsWith("PASS");
        assertThat(Cli.run("compare", model, "--input", events, "--steps", 3, "--no-overflow")
                        .expect(0)
                        .out())
                .startsWith("NOT JUDGED");
    }

    @Test
    void aBusyHiddenLayerDoesNotPassForADeadOutput() {
        JsonNode result = verdict(
                run("compare", 40, "--min-f1 0.9 --json - --set populations.out.registers.vth_mant=50"), "fail");
        assertThat(result.at("/gates/0/reason").asText()).contains("the output out is silent on both engines");
    }
}
