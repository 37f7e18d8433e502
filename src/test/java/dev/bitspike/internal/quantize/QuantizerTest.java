package dev.bitspike.internal.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.SpikeStatistics;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantizerTest {
    @TempDir
    Path folder;

    static List<String> examples() {
        return Examples.names();
    }

    @Slow
    @ParameterizedTest
    @MethodSource("examples")
    void theWrittenModelRunsToTheSameBits(String example) {
        assertSameBits(List.of("example:" + example), List.of("--steps", example.equals("silent") ? "20" : "1500"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{sine: {amplitude: 500 pA, frequency: 30 Hz, phase: 1}}",
                "{ramp: {amplitude: 600 pA, start: 10 ms, stop: 90 ms}}",
                "{pulse: {amplitude: 900 pA, width: 5 ms, period: 12 ms}}",
                "{file: [0, 9000, 9000, 9000, 0, 100.5], unit: pA}"
            })
    void soDoesOneWithAChangingCurrent(String current) {
        assertSameBits(
                List.of("example:lif", "--set", "populations.cell.neuron.current=" + current),
                List.of("--steps", "1000"));
    }

    @Slow
    @ParameterizedTest
    @CsvSource({"braille, 0.1ms, lif2", "nir-cnn, 1s, 12"})
    void soDoTheTrainedGraphs(String name, String dt, String output) {
        Path graph = Needs.sharedCase("networks/" + name);
        assertSameBits(
                List.of(graph.resolve("graph.nir").toString(), "--dt", dt),
                List.of("--input", "input=" + graph.resolve("input.npy"), "--steps", "40", "--record", output));
    }

    private void assertSameBits(List<String> model, List<String> run) {
        Scratch scratch = new Scratch(folder);
        BiConsumer<List<String>, List<Object>> call =
                (head, tail) -> Cli.run(Stream.of(tail.subList(0, 1), head, run, tail.subList(1, tail.size()))
                                .flatMap(List::stream)
                                .toArray())
                        .expect(0);
        call.accept(model, List.of("quantize", "--out", scratch.path("out")));
        call.accept(model, List.of("run", "--trace", scratch.path("direct.csv")));
        call.accept(
                List.of(scratch.path("out/model.yaml").toString()),
                List.of("run", "--trace", scratch.path("written.csv")));
        assertThat(scratch.path("written.csv")).hasSameBinaryContentAs(scratch.path("direct.csv"));
    }

    @Test
    void theRegistersDoNotDependOnTheLengthOfTheRun() {
        Scratch scratch = new Scratch(folder);
        Cli.run("run", "example:shunting", "--steps", 50, "--trace", scratch.path("short.csv"))
                .expect(0);
        Cli.run("run", "example:shunting", "--steps", 900, "--trace", scratch.path("long.csv"))
                .expect(0);
        assertThat(scratch.read("long.csv")).startsWith(scratch.read("short.csv"));
    }

    @Test
    void aRoundedDecayKeepsTheRheobase() {
        // dt / tau is 2.56 codes of 8 bits, so the leak is 17 % too strong.
        JsonNode cell = Cli.run(
                        "run",
                        "example:lif",
                        "--set",
                        "arithmetic.decay_bits=8",
                        "--set",
                        "populations.cell.neuron.current=[199.8 pA, 200.2 pA, 100 pA]",
                        "--stats",
                        "--json",
                        "-")
                .expect(0)
                .json()
                .at("/populations/cell/statistics");
        assertThat(cell.at("/spikes/0").asInt()).isZero();
        assertThat(cell.at("/spikes/1").asInt()).isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void theBiasOfTruncationIsCorrected(Rounding rounding) {
        // In 14 bits, half a count a step would move the steady state by 50 counts, or about 0.15 mV.
        Network network = ModelSource.open("example:noise")
                .network(
                        Stream.of(
                                        "populations.cell.size=40",
                                        "populations.cell.neuron.current={uniform: [80 pA, 120 pA]}",
                                        "populations.cell.neuron.noise.sigma=0.5 mV",
                                        "steps=3000",
                                        "arithmetic={v_bits: 14, shift: 0, rounding: " + rounding + "}")
                                .map(Assignment::parse)
                                .toList(),
                        note -> {});
        Quantized quantized = Quantizer.quantize(Run.of(network, 3000));
        SpikeStatistics fixed = new SpikeStatistics(network);
        SpikeStatistics real = new SpikeStatistics(network);
        Runner.run(quantized.integer(), Engine.FIXED, List.of(fixed));
        Runner.run(quantized.reference(), Engine.FLOAT, List.of(real));
        assertThat(IntStream.range(0, 40)
                        .mapToDouble(i -> quantized
                                        .toReference()
                                        .get(0)
                                        .v(i, fixed.neuron(0, i).meanV())
                                - real.neuron(0, i).meanV())
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(5e-5));
    }

    @Test
    void aModelThatTheWidthsCannotHoldIsRefusedByKey() {
        Cli.refuses(
                List.of("run", "example:lif", "--set", "arithmetic.v_bits=6"),
                "v_threshold",
                "arithmetic.v_bits (6)",
                "lower arithmetic.shift");
        Cli.refuses(
                List.of("run", "example:lif", "--set", "arithmetic.decay_bits=4"),
                "tau_m",
                "Raise arithmetic.decay_bits to 8");
    }

    @Test
    void warnsOfANeuronThatItSilences() {
        Exit exit = Cli.run(
                        "run",
                        "example:lif",
                        "--set",
                        "arithmetic={v_bits: 7, shift: 0}",
                        "--set",
                        "populations.cell.neuron.current=201 pA",
                        "--set",
                        "arithmetic.rounding=floor")
                .expect(0);
        assertThat(exit.err()).contains("fired in float and not in integers");
    }

    @Test
    void aRealValuedInputGetsAGainAndSaysSo() {
        Scratch scratch = new Scratch(folder);
        Path stimulus = scratch.write(
                "in.npy",
                Scratch.npy(
                        "400, 1",
                        IntStream.range(0, 400)
                                .mapToDouble(step -> 0.37 + 0.3 * Math.sin(step / 9.0))
                                .toArray()));
        Function<String, Exit> run = engine -> Cli.run(
                        "run",
                        "example:lif",
                        "--engine",
                        engine,
                        "--set",
                        "inputs={in: {size: 1}}",
                        "--set",
                        "connections=[{from: in, to: cell, weights: 2 mV}]",
                        "--steps",
                        400,
                        "--input",
                        "in=" + stimulus,
                        "--json",
                        "-")
                .expect(0);
        Exit fixed = run.apply("fixed");
        assertThat(fixed.err()).contains("in: its real values are rounded to steps of");
        assertThat(fixed.json().get("spikes").asInt())
                .isGreaterThan(30)
                .isCloseTo(run.apply("float").json().get("spikes").asInt(), within(1));
    }
}
