package dev.bitspike.internal.verify.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dumps are written here, of a device that adds its input and fires at 10. */
class VcdTraceTest {
    private static final String RULE = """
            inputs: {a: u4}
            registers: {level: u4 = 10}
            state: {v: u4}
            step: |
              spike = v + a >= level
              v' = spike ? 0 : v + a
            """;

    private static final String DEVICE =
            "$var wire 1 c clk $end $var wire 1 r rst $end $var wire 4 a a [3:0] $end $var wire 1 s spike $end ";
    private static final String WHOLE_V = "$var wire 4 v v [3:0] $end ";

    @TempDir
    Path folder;

    /** Eight steps with an input of 3, in which v is 3, 6, 9 and 0, twice. */
    private static String steps(boolean resets, IntFunction<String> showV) {
        StringBuilder text =
                new StringBuilder("#0 0c 0s b11 a " + showV.apply(0) + (resets ? " 1r #5 1c #6 0r #9 0c\n" : " 0r\n"));
        for (int step = 1; step <= 8; step++) {
            text.append("#" + 10 * step + " 1c #" + (10 * step + 1) + " " + showV.apply(step % 4 * 3)
                    + (step % 4 == 0 ? " 1s #" : " 0s #") + (10 * step + 5) + " 0c\n");
        }
        return text.toString();
    }

    private static String whole(int v) {
        return "b" + Integer.toBinaryString(v) + " v";
    }

    private Exit check(String declarations, String changes, Object... options) {
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                        Stream.of(
                                "check",
                                "--rule",
                                scratch.write("rule.yaml", RULE),
                                "--json",
                                "-",
                                "--against",
                                scratch.write(
                                        "dump.vcd",
                                        "$scope module tb $end " + declarations + "$upscope $end $enddefinitions $end\n"
                                                + changes)),
                        Arrays.stream(options))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#90 1c\n", "#88 $dumpoff xc xr bx a bx v xs $end\n"})
    void theTraceEndsWithTheLastStepThatWasAnswered(String end) {
        JsonNode result = check(DEVICE + WHOLE_V, steps(true, VcdTraceTest::whole) + end)
                .expect(0)
                .json();
        assertThat(result.get("checked").asInt()).isEqualTo(8);
        assertThat(result.at("/evidence/spikes_expected").asInt()).isEqualTo(2);
        assertThat(result.at("/evidence/assumptions/0").asText()).startsWith("level is 10");
    }

    @Test
    void withNoResetTheNeuronStartsWithTheDump() {
        assertThat(check(DEVICE + WHOLE_V, steps(false, VcdTraceTest::whole))
                        .expect(0)
                        .json()
                        .at("/evidence/assumptions")
                        .toString())
                .contains("starts with the dump");
    }

    @Test
    void copiesThatDisagreeAreRefusedUntilOneIsNamed() {
        String declarations =
                DEVICE + WHOLE_V + "$scope module dut $end " + DEVICE + "$var wire 4 w v [3:0] $end $upscope $end ";
        check(declarations, steps(true, v -> whole(v) + " b" + Integer.toBinaryString(v) + " w"))
                .expect(0);
        String wrong = steps(true, v -> whole(v) + " b" + Integer.toBinaryString(v & 7) + " w");
        assertThat(check(declarations, wrong).expect(2).err()).contains("tb.v", "tb.dut.v");
        assertThat(check(declarations, wrong, "--scope", "tb.dut")
                        .expect(1)
                        .json()
                        .at("/first_mismatch/actual")
                        .asInt())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"15, 0", "14, 1"})
    void aVectorThatIsDumpedBitByBitIsPutTogether(int workingBits, int status) {
        check(
                        DEVICE
                                + IntStream.range(0, 4)
                                        .mapToObj(bit -> "$var wire 1 v" + bit + " v [" + bit + "] $end ")
                                        .collect(Collectors.joining()),
                        steps(
                                true,
                                v -> IntStream.range(0, 4)
                                        .mapToObj(bit -> ((v & workingBits) >> bit & 1) + "v" + bit)
                                        .collect(Collectors.joining(" "))))
                .expect(status);
    }

    @Test
    void aClockThatBecomesUnknownLeavesADoubt() {
        assertThat(check(DEVICE + WHOLE_V, steps(true, VcdTraceTest::whole) + "#90 xc #900\n")
                        .expect(0)
                        .json()
                        .get("limits")
                        .toString())
                .contains("steps may be missing");
    }
}
