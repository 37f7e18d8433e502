package dev.bitspike.internal.rtlcore;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitspike.Exit;
import dev.bitspike.Slow;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The core's testbench must fail on wrong files and on wrong hardware. */
@Slow
class CoreBenchTest {
    private static final String MODEL = """
        arithmetic: {base: loihi, u_bits: 16, v_bits: 16, weight_shift: after_sum, acc_bits: 14, acc_overflow: saturate}
        seed: 4
        inputs: {in: {size: 6, poisson: {probability: 0.4}}, level: {size: 2, constant: [-2, 3]}}
        populations:
          a: {size: 7, registers: {decay_u: 2000, decay_v: 300, vth_mant: [90, 80, 70, 60, 50, 40, 30], refractory_delay: 2, v_init: 500}}
          b: {size: 3, registers: {vth_mant: 30}}
        connections:
          - {from: in, to: a, pattern: random, probability: 0.7, weights: {uniform: [-100, 200]}, weight_exp: -1}
          - {from: level, to: b, weights: [[2, 4], [-6, 8], [2, 10]]}
          - {from: a, to: a, pattern: random, fan_out: 3, weights: {uniform: [-60, 60]}, delay: 3}
          - {from: a, to: b, synapses: [[0, 1, 10], [0, 1, 6], [1, 0, -30], [5, 2, 12], [6, 2, 4]], delay: 0}
        """;

    @TempDir
    static Path folder;

    private static Run run;
    private static ExportedCore core;

    @BeforeAll
    static void export() {
        Stimulus twice = new Stimulus() {
            @Override
            public Extent extent() {
                return new Extent(OptionalInt.of(2), OptionalInt.empty(), 3, Optional.empty());
            }

            @Override
            public Reader open(int sample) {
                return (step, into) -> into.add(step % 2, step % 3 == 0 ? -2 : 3);
            }
        };
        run = new Run(
                ModelSource.ofText("bench.yaml", MODEL).network(),
                Map.of("level", twice),
                14,
                9,
                Execution.automatic());
        core = ExportedCore.of(run, ExportedCore.design(2, false), folder.resolve("with space"));
    }

    @Test
    void itPassesAsExportedAndOnFewerSteps() {
        assertThat(core.makeOnce().expect(0).out()).contains("PASS: 28 of 28 steps, 280 updates");
        assertThat(core.makeOnce("STEPS=3").expect(0).out()).contains("PASS: 3 of 28 steps");
        assertThat(core.make("STEPS=0").expect(2).out()).contains("STEPS must be");
        assertThat(core.make("SIM=ghdl").expect(2).err()).contains("SIM=icarus or SIM=verilator");
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "verilator"})
    void damagedFilesFail(String simulator) {
        Path build = simulator.equals("icarus") ? folder.resolve("build") : ExportedCore.BUILD;
        (simulator.equals("icarus") ? core.makeOnce("BUILD=" + build) : core.make(ExportedCore.verilator(false)))
                .expect(0);
        String program = build.resolve(simulator.equals("icarus") ? "core_tb.vvp" : "core_tb")
                .toString();
        Supplier<Exit> simulate = () -> Exit.of(
                core.folder(),
                "sh",
                "-c",
                "ulimit -c 0; exec " + (simulator.equals("icarus") ? "vvp -n " : "") + "\"$0\"",
                program);
        Map<String, UnaryOperator<String>> damages = Map.of(
                "missing",
                text -> null,
                "empty",
                text -> "",
                "short",
                text -> text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1),
                "long",
                text -> text + text.lines().findFirst().orElseThrow() + "\n",
                "flipped",
                text -> flip(text, text.length() - 2),
                "flipped at the top",
                text -> flip(text, 0));
        for (String file : List.of(
                "program.mem",
                "rows.mem",
                "synapses.mem",
                "registers.mem",
                "stimulus.mem",
                "expected.mem",
                "steps.mem")) {
            damages.forEach((name, damage) -> {
                Exit exit = core.with(file, damage, simulate);
                assertThat(exit.status()).as("%s, %s", file, name).isNotZero();
                assertThat(exit.out()).as("%s, %s", file, name).contains("FAIL").doesNotContain("PASS");
            });
        }
    }

    private static String flip(String text, int at) {
        return text.substring(0, at)
                + Character.forDigit(Character.digit(text.charAt(at), 16) ^ 1, 16)
                + text.substring(at + 1);
    }

    @Test
    void aFailureNamesTheRowTheSignalAndBothValues() {
        int rowLength = core.read("expected.mem").indexOf('\n') + 1;
        // The last digit of v stands before two digits of ref, the spike and the newline.
        Exit exit = core.with("expected.mem", text -> flip(text, 13 * rowLength - 5), core::makeOnce)
                .expect(2);
        assertThat(exit.out())
                .containsPattern(
                        "row 12 \\(sample 0, step 1, population 0, neuron 2\\): v expected -?\\d+, actual -?\\d+");
    }

    @ParameterizedTest(name = "{1} becomes {2}")
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        bitspike_ram.v # write_i && write_at == read_at ? # 1'b0 ? # expected
        bitspike_sums.v # apart >>> fold_shift_i # apart >> fold_shift_i # u expected
        bitspike_sums.v # {value_i[VALUE_BITS-1]}} # {1'b0}} # u expected
        bitspike_sums.v # {weight_i[WEIGHT_BITS-1]}} # {1'b0}} # u expected
        bitspike_sums.v # take_i || wipe_i ? ZERO # wipe_i ? ZERO # u expected
        bitspike_queue.v # (slot_q - delay) # (slot_q - (delay >> 1)) # expected
        bitspike_queue.v # forget_i ? 32'd0 : age_q # age_q # expected
        bitspike_queue.v # delay <= age_q # delay < age_q # expected
        bitspike_core.v # .OVERFLOW(ACC_OVERFLOW)) # .OVERFLOW(0)) # u expected
        bitspike_core.v # cleared ? v_init : v # cleared ? {V_WIDTH{1'b0}} : v # expected
        bitspike_core.v # beat_q == when # beat_q == when + 1 # expected
        bitspike_core.v # shared_registers ? 32'd0 : group_d # 32'd0 # expected
        bitspike_core.v # unsent_q & (unsent_q - LANE_0) # NO_LANE # expected
        core_dut.v # .spike_neuron_o(spike_neuron_o) # .spike_neuron_o() # on the spike port
        bitspike_core.v # (first_neuron | LANE) < size # (first_neuron | LANE) <= size # expected
        bitspike_core.v # row_length != 32'd0 # 1'b1 # FAIL
        bitspike_core.v # if (state_q == STREAM) begin # if (state_q == STREAM || state_q == ROW) begin # cycles expected
        bitspike_core.v # if (start_i) state_d = DECODE; # if (start_i) state_d = IDLE; # updates expected
        bitspike_core.v # finished = all_sent; # finished = 1'b0; # no answer
        bitspike_core.v # assign ready_o = state_q == IDLE; # assign ready_o = 1'b0; # FAIL
        bitspike_core.v # assign ready_o = state_q == IDLE; # assign ready_o = 1'bz; # X or Z
        bitspike_core.v # V_WIDTH] = v_next; # V_WIDTH] = {V_WIDTH{1'bx}}; # actual X
        bitspike_core.v # "  // The sequencer" # initial $finish; // # ended before
        bitspike_core.v # phase_o = SENDING; # phase_o = 3'd7; # does not exist
        bitspike_neuron.v # crosses && !held # crosses # expected
        bitspike_decay.v # ROUNDING == # ROUNDING + 1 == # expected
        """)
    void mutatedHardwareFails(String file, String from, String to, String message) {
        assertThat(core.with(file, text -> text.replace(from, to), core::makeOnce)
                        .expect(2)
                        .out())
                .contains("FAIL")
                .containsIgnoringCase(message)
                .doesNotContain("PASS");
    }

    @Test
    void yosysMakesANetlistThatPassesAndRefusesALatch() {
        core.make("synth").expect(0);
        assertThat(core.make("DESIGN=netlist.v", "STEPS=4").expect(0).out())
                .contains("PASS", "no directed model", "netlist.v", "synthesized from Bitspike's own reference core");
        assertThat(core.with(
                                "bitspike_core.v",
                                text -> text.replace("    phase_o = FETCHING;\n", ""),
                                () -> core.make("synth"))
                        .expect(2)
                        .err())
                .contains("latch");
    }

    @Test
    void theThreeFormsOfAnImageHoldTheSameWords() throws IOException {
        JsonNode images =
                new ObjectMapper().readTree(core.read("manifest.json")).get("images");
        for (String name : List.of("program", "rows", "synapses", "registers")) {
            List<String> words = core.read(name + ".mem").lines().toList();
            int width = images.get(name).get("width").asInt();
            assertThat(words)
                    .hasSize(images.get(name).get("words").asInt())
                    .allMatch(word -> word.matches("[0-9a-f]{" + (width + 3) / 4 + "}")
                            && new BigInteger(word, 16).bitLength() <= width);
            assertThat(core.read(name + ".coe"))
                    .isEqualTo("memory_initialization_radix=16;\nmemory_initialization_vector=\n"
                            + String.join(",\n", words) + ";\n");
            List<String> mif = core.read(name + ".mif").lines().toList();
            assertThat(mif)
                    .hasSize(words.size() + 6)
                    .startsWith("WIDTH=" + width + ";", "DEPTH=" + words.size() + ";")
                    .endsWith("END;");
            for (int at = 0; at < words.size(); at++) {
                assertThat(mif.get(5 + at)).matches("0*" + Integer.toHexString(at) + ": " + words.get(at) + ";");
            }
        }
    }

    @Test
    void aBudgetShortensTheRunOrLeavesTheCoreOut() {
        ExportedCore shortened =
                ExportedCore.of(run, CoreDesign.DEFAULT, new CoreExport.Budget(1 << 20, 100), folder.resolve("short"));
        assertThat(shortened.result().describe()).containsPattern("the first \\d of 28 steps");
        shortened.makeOnce().expect(0);
        ExportedCore none =
                ExportedCore.of(run, CoreDesign.DEFAULT, new CoreExport.Budget(1000, 100), folder.resolve("none"));
        assertThat(none.result().describe()).contains("left out", "bits of memory, past 1,000");
        assertThat(none.folder().resolve("Makefile")).doesNotExist();
    }

    @Test
    void extensionNeuronsAreRefusedByName() {
        Run extended = Run.of(
                ModelSource.ofText(
                                "x.yaml",
                                "populations: {noisy: {size: 1, registers: {vth_mant: 1}, extension: {noise_gain: 5}}}")
                        .network(),
                2);
        assertThat(ExportedCore.of(extended, CoreDesign.DEFAULT, folder.resolve("extended"))
                        .result()
                        .describe())
                .contains("left out", "'noisy' has extension neurons");
    }
}
