package dev.bitspike.internal.compare.attribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the printed advice as a user would, and checks that it does what it says. */
class AdviceTest {
    private static final String NETWORK = "verdicts/narrow-state/pl.yaml";
    private static final String CUT_OFF = "example:bursting --set populations.cell.neuron.v_threshold=0mV";
    private static final String TEN_BITS =
            " --set arithmetic.v_bits=10 --set arithmetic.u_bits=10 --set arithmetic.acc_bits=10 --set arithmetic.shift=0";

    /** A word with a slash names a file of the conformance cases. */
    private static Exit run(String line) {
        return Cli.run(Arrays.stream((line + " --kernel scalar").split(" "))
                .map(word -> word.contains("/") ? Needs.sharedCase(word) : word)
                .toArray());
    }

    private static String found(String pattern, String text) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
        return matcher.group(1);
    }

    @ParameterizedTest
    @CsvSource({
        NETWORK + TEN_BITS + ", rounding",
        NETWORK + " --set quantize.weight_bits=2, weights",
        NETWORK + " --set arithmetic.vth_bits=2, rounding",
        CUT_OFF + " --set arithmetic.v_overflow=wrap, overflow",
        "neurons/adex/model.yaml --steps 3000, decays",
        "example:network --set arithmetic.v_bits=18 --explain-steps 400, overflow"
    })
    @Slow
    void theBestChangeKeepsF1AndARerunGivesItsFigures(String model, String cause) {
        JsonNode before = run("compare " + model + " --json -").expect(0).json();
        assertThat(before.at("/explanation/main_cause").asText()).isEqualTo(cause);
        String options = found("\n  (--set .*)", run("compare " + model).out());
        JsonNode after =
                run("compare " + model + " " + options + " --json -").expect(0).json();
        assertThat(after.at("/explanation/error")).isEqualTo(before.at("/explanation/best_change/error"));
        assertThat(after.at("/explanation/f1")).isEqualTo(before.at("/explanation/best_change/f1"));
        assertThat(after.at("/within_window/f1").asDouble())
                .isGreaterThanOrEqualTo(before.at("/within_window/f1").asDouble());
    }

    @Test
    void figuresForAPartOfTheRunSayWhichAndHowToRunIt() {
        assertThat(run("compare example:network --set arithmetic.acc_bits=12 --explain-steps 200")
                        .out())
                .contains("Tried on the first 200 of 500 steps", " --explain-steps 200\n");
    }

    @Test
    @Slow
    void aCureForAnotherCauseSaysSo() {
        assertThat(run("compare networks/braille/graph.nir --dt 0.1ms --input networks/braille/input.npy")
                        .out())
                .contains(
                        "Main cause of error: weights",
                        "That from decays is easier to lessen",
                        "none against weights did as well");
    }

    @ParameterizedTest
    @ValueSource(strings = {"compare", "minimize"})
    void aHighCutOffIsLowered(String command) {
        Exit exit = run(command + " " + CUT_OFF + " --no-overflow --min-f1 0.5").expect(1);
        assertThat(exit.out() + exit.err())
                .doesNotContainIgnoringCase("widen what")
                .doesNotContain("Widen the", "Loosen");
        String options = found("(--set populations.cell.neuron.v_threshold=\\S+)", exit.out());
        run("compare " + CUT_OFF + " " + options + " --no-overflow --min-f1 0.5 --explain none")
                .expect(0);
    }

    @ParameterizedTest
    @CsvSource({
        CUT_OFF + ", overflowed",
        CUT_OFF + " --set arithmetic.v_bits=32, overflowed",
        NETWORK + " --set quantize.headroom=0.1, overflowed",
        NETWORK + TEN_BITS + ", weights are off",
        NETWORK + " --set arithmetic.vth_bits=2, weights are off",
        NETWORK + " --set quantize.weight_bits=2, weights are off"
    })
    @Slow
    void theQuantizersAdviceRemovesItsWarning(String model, String warning) {
        String sets = found(
                warning + ".*: set (.*)\\.\n", run("run " + model).expect(0).err());
        assertThat(run("run " + model + " --set " + sets.replace(" ", " --set "))
                        .expect(0)
                        .err())
                .doesNotContain(warning);
    }

    /** The slowest leak, 0.001 a step, needs more bits than the one that is furthest off. */
    @ParameterizedTest
    @CsvSource({"4, 2", "10, 0"})
    void theDecayWidthThatIsNamedIsEnoughForEveryNeuron(int bits, int status) {
        String model =
                "run example:lif --steps 1 --set populations.cell.neuron.c_m=[100pF,330pF,1000pF] --set arithmetic.decay_bits=";
        String named = found(
                "Raise arithmetic.decay_bits to (\\d+)",
                run(model + bits).expect(status).err());
        assertThat(run(model + named).expect(0).err())
                .doesNotContain(status == 0 ? "changes its speed" : "rounds to none");
    }

    @Test
    void minimizeDoesNotAdviseALooserGateForSilence() {
        assertThat(run("minimize example:silent --steps 20").expect(1).out())
                .contains("Give a stimulus")
                .doesNotContain("Loosen");
    }
}
