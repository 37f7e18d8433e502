package dev.bitspike.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.sim.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "8:11|8 9 10 11",
                "0.1:0.3:0.1|0.1 0.2 0.3",
                "16:9:-4|16 12",
                "0:1nA:400pA|0pA 400pA 800pA",
                "floor, 1:2|floor 1 2",
                "[1,2],{a:1}|[1,2] {a:1}"
            })
    void valuesAndRangesAreSpeltOut(String text, String values) {
        assertThat(SweepAxis.parse("path=" + text).values()).containsExactly(values.split(" "));
    }

    @Test
    void curvesMeetTheClosedFormsAndRefractoryModelsRankAsTheyShould() {
        JsonNode points = Cli.run(
                        "sweep", "example:clamp", "example:raised-threshold", "--current", "180pA,600pA", "--json", "-")
                .expect(0)
                .json()
                .get("points");
        assertThat(points.at("/0/worst_f1").isNull()).isTrue();
        assertThat(points.at("/0/populations/cell/mean_v_theory").asDouble()).isCloseTo(-0.052, within(1e-9));
        // V heads for -10 mV, and has to climb from -65 to -50 mV after 2.5 ms at rest.
        double rate = 1 / (0.0025 + 0.010 * Math.log(55.0 / 40));
        JsonNode clamp = points.at("/1/populations/cell");
        assertThat(clamp.get("rate_theory").asDouble()).isCloseTo(rate, withinPercentage(1e-7));
        for (String engine : List.of("fixed", "float")) {
            assertThat(clamp.get("rate_" + engine).asDouble()).isCloseTo(rate, withinPercentage(2));
            assertThat(clamp.get("mean_v_" + engine).asDouble())
                    .isCloseTo(clamp.get("mean_v_theory").asDouble(), within(3e-4));
            assertThat(points.at("/3/populations/cell/rate_" + engine).asDouble())
                    .isGreaterThan(1.2 * rate);
        }
        assertThat(points.at("/3/populations/cell/rate_theory").isNull()).isTrue();
    }

    @Test
    void aPointEqualsCompareAndProfileRunAlone(@TempDir Path folder) {
        Scratch scratch = new Scratch(folder);
        IntFunction<Exit> sweep = threads -> Cli.run(
                        "sweep",
                        "example:network",
                        "--steps",
                        200,
                        "--vary",
                        "arithmetic.rounding=floor,ceil",
                        "--vary",
                        "target.lanes=1,4",
                        "--threads",
                        threads,
                        "--csv",
                        scratch.path(threads + ".csv"),
                        "--json",
                        "-")
                .expect(0);
        JsonNode last = sweep.apply(1).json().at("/points/3");
        assertThat(sweep.apply(3).json().at("/points/3")).isEqualTo(last);
        assertThat(scratch.read("3.csv"))
                .isEqualTo(scratch.read("1.csv"))
                .startsWith("model,arithmetic.rounding,target.lanes,")
                .contains("\nexample:network,ceil,4,")
                .hasLineCount(5);
        JsonNode compared = Cli.run(
                        "compare",
                        "example:network",
                        "--steps",
                        200,
                        "--set",
                        "arithmetic.rounding=ceil",
                        "--kernel",
                        "scalar",
                        "--explain",
                        "none",
                        "--json",
                        "-")
                .json();
        assertThat(last.at("/populations/out/v_rms_error")).isEqualTo(compared.at("/populations/out/v_rms_error"));
        Profile profile = Profiler.profile(
                Run.of(
                        ModelSource.open("example:network")
                                .network(List.of(Assignment.parse("arithmetic.rounding=ceil")), note -> {}),
                        200),
                Targets.load("reference", List.of(Assignment.parse("target.lanes=4"))));
        assertThat(last.get("cycles_mean").asDouble())
                .isEqualTo(profile.cycles().mean());
        assertThat(last.get("memory_bits").asLong()).isEqualTo(profile.memoryBits());
    }

    @Test
    void rescalingKeepsTheReferenceWhileTheCoreNarrows() {
        Exit exit = Cli.run(
                        "sweep",
                        "example:network",
                        "--steps",
                        200,
                        "--rescale",
                        "--vary",
                        "arithmetic.decay_bits=4,12",
                        "--min-f1",
                        0.9,
                        "--json",
                        "-")
                .expect(1);
        JsonNode points = exit.json().get("points");
        assertThat(points.at("/0/spikes_float")).isEqualTo(points.at("/1/spikes_float"));
        assertThat(List.of(
                        points.at("/0/passed").asBoolean(),
                        points.at("/1/passed").asBoolean()))
                .containsExactly(false, true);
        assertThat(Cli.run("sweep", "example:network", "--steps", 20, "--vary", "arithmetic.decay_bits=12,13")
                        .expect(0)
                        .err())
                .contains("--rescale");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--steps|5|nothing to sweep",
                "--vary|seed|PATH=",
                "--vary|seed=1,,2|empty value",
                "--vary|seed=1:9:0|never reaches",
                "--vary|seed=1,1|twice",
                "--vary|seed=0:1e9|past the limit",
                "--vary|dt=1ms:2mV:1ms|not a range",
                "--vary|arithmetic.rounding=floor,flor|Did you mean",
                "--vary|target.lanes=1,3|power of two",
                "--current|1:5|no unit",
                "--current|5pA|physical units"
            })
    void slipsAreRefusedBeforeAnythingRuns(String option, String value, String words) {
        Cli.refuses(List.of("sweep", "example:network", option, value), words);
    }
}
