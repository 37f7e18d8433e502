package dev.bitspike.internal.compare.attribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleLossesTest {
    @TempDir
    Path folder;

    private Exit compare(String step, String more, Object... options) {
        Scratch scratch = new Scratch(folder);
        scratch.write(
                "n.yaml",
                "inputs: {input: s12}\nstate: {v: s16" + (step.contains("phase") ? ", phase: u4" : "")
                        + "}\nstep: |\n  " + step.replace("; ", "\n  ") + "\n");
        Path model = scratch.write(
                "m.yaml",
                "steps: 600\ninputs: {in: {size: 9, poisson: {probability: 0.5}}}\npopulations:\n  cell: {size: 1, rule: n.yaml}\n"
                        + more + "connections:\n  - {from: in, to: cell, weights: 7}\n"
                        + (more.isEmpty() ? "" : "  - {from: cell, to: out, weights: 100}\n"));
        return Cli.run(Stream.concat(Stream.of("compare", model), Arrays.stream(options))
                        .toArray())
                .expect(0);
    }

    /** Each rule has one coarse loss, and one that is fine or does nothing. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a = (input >> 4) << 4; x = v - round(v, 6, nearest) + a; spike = x >= 400; v' = spike ? 0 : x  | `>>` in a        | rounding
            x = v - (v >> 6) + (round(input, 4, ceil) << 4); spike = x >= 400; v' = spike ? 0 : x          | `round` in x     | rounding
            x = wrap(v - (v >> 6) + input, u9); spike = x >= 505; v' = spike ? 0 : x                       | `wrap` in x      | overflow
            x = v - (v >> 6) + sat(input, u4); spike = x >= 400; v' = spike ? 0 : x                        | `sat` in x       | overflow
            x = v + ((input << 3) >> 3); spike = x >= 100 ? x >> 5 : 0; v' = x >= 100 ? 0 : x              | `>>` in spike    | rounding
            x = v + ((input << 3) >> 3) + ((input >> 3) << 3); spike = x >= 400; v' = spike ? 0 : x        | `input >> 3` in x | rounding
            """)
    void theCoarseOperationIsNamed(String step, String operation, String cause) {
        JsonNode found = compare(step, "", "--json", "-").json().get("explanation");
        assertThat(found.get("main_operation").asText()).isEqualTo(operation);
        assertThat(found.get("main_cause").asText()).isEqualTo(cause);
        assertThat(compare(step, "").out().replaceAll("\\s+", " "))
                .containsPattern("Most of the (error comes|flipped spikes come) from " + Pattern.quote(operation));
    }

    @Test
    void aStateThatMovesNoSpikeIsNotBlamed() {
        JsonNode found = compare(
                        "x = v + ((input >> 4) << 4); spike = x >= 400; v' = spike ? 0 : x; phase' = wrap(phase + 1, u4)",
                        "",
                        "--json",
                        "-")
                .json();
        assertThat(found.at("/explanation/main_operation").asText()).isEqualTo("`>>` in x");
    }

    @Test
    void lockStepResetsUnderEitherNameOfTheSpike() {
        assertThat(Stream.of(
                                "spike = x >= 400; v' = spike ? 0 : x",
                                "fires = x >= 400; spike = fires; v' = fires ? 0 : x")
                        .map(rest -> compare("x = v - (v >> 6) + input; " + rest, "", "--json", "-")
                                .json()
                                .at("/explanation/error")
                                .asDouble())
                        .distinct())
                .hasSize(1);
    }

    @Test
    void aRuleThatLosesNothingLeavesTheCausesAndTheAdviceOfTheRest() {
        String step = "x = v + input; spike = x >= 100; v' = spike ? 0 : x";
        JsonNode found = compare(
                        step,
                        "  out: {size: 1, registers: {decay_u: 100, decay_v: 100, vth_mant: 100}}\n",
                        "--set",
                        "arithmetic.u_bits=14",
                        "--json",
                        "-")
                .json()
                .get("explanation");
        assertThat(found.get("operations")).isEmpty();
        assertThat(found.get("main_cause").asText()).isEqualTo("overflow");
        assertThat(found.get("changes")).isNotEmpty();
    }
}
