package dev.bitspike.internal.verify.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.SlowNeuron;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.cli.Cli;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices are played by {@link SlowNeuron}, with a planted difference. */
class CheckTest {
    private static final String MODEL =
            "steps: 60\npopulations: {cell: {size: 3, registers: {decay_v: 300, vth_mant: 40, bias_mant: [-333, 700, 640], refractory_delay: 3}}}";
    private static final int[] BIAS = {-333, 700, 640};
    private static final String HEADER = "step,population,neuron,u,v,spike\n";

    @TempDir
    Path folder;

    private interface Printer {
        String row(int step, int neuron, long v, boolean spike, long beforeReset);
    }

    private static String plain(int step, int neuron, long v, boolean spike, long beforeReset) {
        return step + ",cell," + neuron + ",0," + v + "," + (spike ? 1 : 0) + "\n";
    }

    private static String trace(Arithmetic arithmetic, Printer printer) {
        SlowNeuron slow = SlowNeuron.of(arithmetic);
        StringBuilder text = new StringBuilder();
        SlowNeuron.Result[] states =
                Collections.nCopies(3, new SlowNeuron.Result(0, 0, 0, false, 0)).toArray(SlowNeuron.Result[]::new);
        for (int step = 0; step < 60; step++) {
            for (int i = 0; i < 3; i++) {
                Registers registers = new Registers(4095, 300, 40, BIAS[i], 0, 3, Reset.VALUE, 0, -8388607, 8388607);
                long free = slow.step(
                                SeededRandom.with(registers, Register.VTH_MANT, 131071),
                                0,
                                states[i].v(),
                                states[i].ref(),
                                BigInteger.ZERO)
                        .v();
                states[i] = slow.step(registers, 0, states[i].v(), states[i].ref(), BigInteger.ZERO);
                text.append(printer.row(step, i, states[i].v(), states[i].spike(), free));
            }
        }
        return text.toString();
    }

    private Exit check(String device, String... options) {
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                        Stream.of(
                                "check",
                                scratch.write("model.yaml", MODEL),
                                "--against",
                                scratch.write("device.csv", device),
                                "--json",
                                "-"),
                        Stream.of(options))
                .toArray());
    }

    private JsonNode explanation(String device) {
        return check(device, "--diagnose").expect(1).json().at("/explanations/0");
    }

    @Test
    void aCorrectDeviceMatchesInAnyRowOrderAndWithAnySubsetOfSignals() {
        String rows = trace(Arithmetic.LOIHI, CheckTest::plain);
        assertThat(check(HEADER + rows).expect(0).json().get("checked").asInt()).isEqualTo(180);
        check(HEADER + rows.lines().sorted().collect(Collectors.joining("\n"))).expect(0);
        check("  NEURON,  Step,     V\n"
                        + trace(
                                Arithmetic.LOIHI,
                                (step, i, v, spike, x) -> String.format(Locale.ROOT, "%8d,%8d,%8d\r\n", i, step, v)))
                .expect(0);
        check("step,population,neuron\n"
                        + trace(Arithmetic.LOIHI, (step, i, v, spike, x) -> spike ? step + ",cell," + i + "\n" : ""))
                .expect(0);
    }

    @Test
    void findsOneSettingAndTwo() {
        assertThat(explanation(HEADER + trace(Arithmetic.LOIHI.with(Setting.ROUNDING, "ceil"), CheckTest::plain))
                        .get("changes")
                        .toString())
                .isEqualTo("{\"rounding\":\"ceil\"}");
        assertThat(explanation(HEADER
                                + trace(
                                        Arithmetic.LOIHI
                                                .with(Setting.ROUNDING, "nearest")
                                                .with(Setting.SHIFT, 5),
                                        CheckTest::plain))
                        .get("changes")
                        .toString())
                .isEqualTo("{\"shift\":5,\"rounding\":\"nearest\"}");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -2, 9})
    void recognisesAShiftInTime(int late) {
        assertThat(explanation(HEADER
                                + trace(
                                        Arithmetic.LOIHI,
                                        (step, i, v, spike, x) ->
                                                step + late < 0 ? "" : plain(step + late, i, v, spike, x)))
                        .get("time_shift")
                        .asInt())
                .isEqualTo(late);
    }

    @Test
    void recognisesHowVWasReadBack() {
        assertThat(explanation(HEADER + trace(Arithmetic.LOIHI, (step, i, v, spike, x) -> plain(step, i, x, spike, x)))
                        .get("readback")
                        .toString())
                .contains("v_before_reset");
        assertThat(explanation(HEADER
                                + trace(
                                        Arithmetic.LOIHI,
                                        (step, i, v, spike, x) -> plain(step, i, v & 0xffffff, spike, x)))
                        .get("readback")
                        .toString())
                .contains("unsigned");
        JsonNode both = explanation(HEADER
                + trace(
                        Arithmetic.LOIHI.with(Setting.ROUNDING, "floor"),
                        (step, i, v, spike, x) -> plain(step, i, spike ? 3 * 128 : v, spike, x)));
        assertThat(both.get("text").asText()).contains("128", "rounding = floor");
    }

    @Test
    void anUnknownValueIsAMismatch() {
        JsonNode first = check(HEADER
                        + trace(
                                Arithmetic.LOIHI,
                                (step, i, v, spike, x) ->
                                        step == 7 && i == 1 ? "7,cell,1,0,       x,0\n" : plain(step, i, v, spike, x)))
                .expect(1)
                .json()
                .get("first_mismatch");
        assertThat(List.of("step", "neuron", "signal", "actual"))
                .map(key -> first.get(key).asText())
                .containsExactly("7", "1", "v", "x");
        check("step,population,neuron\nX,cell,0\n").expect(1);
    }

    @Test
    void checkingLessThanWasAskedIsNeverAPass() {
        String half = HEADER
                + trace(Arithmetic.LOIHI, (step, i, v, spike, x) -> step < 30 ? plain(step, i, v, spike, x) : "");
        assertThat(check(half, "--diagnose")
                        .expect(1)
                        .json()
                        .at("/by_signal/missing_rows")
                        .asInt())
                .isEqualTo(90);
        check(half, "--partial").expect(0);
        check(half, "--steps", "30").expect(0);
        assertThat(check(HEADER, "--partial").expect(2).err()).contains("nothing to check");
        check("step,population,neuron\n").expect(1);
        assertThat(check("step,population,neuron\n", "--set", "populations.cell.registers.bias_mant=0")
                        .expect(2)
                        .err())
                .contains("silent too");
        assertThat(check("step,population,neuron,volts\n0,cell,0,1\n").expect(2).err())
                .contains("unknown column 'volts'");
        Cli.refuses(
                List.of("check", "--vectors", new Scratch(folder).write("v.csv", "vth_mant,v,acc\n1,2,3\n")),
                "nothing to check");
        Cli.refuses(
                List.of("check", "--vectors", new Scratch(folder).write("v.csv", "vth_mant,v,v_next\n")),
                "nothing to check");
    }

    @Test
    void describesATraceThatNoSettingExplains() {
        // The device loses a count of each negative voltage, and carries the loss on.
        long v = 0;
        StringBuilder rows = new StringBuilder();
        List<String> right = trace(Arithmetic.LOIHI, CheckTest::plain).lines().toList();
        for (int step = 0; step < 60; step++) {
            v = v * 3796 / 4096 - 333 - (v < 0 ? 3 : 0);
            rows.append(plain(step, 0, v, false, 0))
                    .append(right.get(3 * step + 1))
                    .append('\n')
                    .append(right.get(3 * step + 2))
                    .append('\n');
        }
        JsonNode result = check(HEADER + rows, "--diagnose").expect(1).json();
        assertThat(result.get("explanations")).isEmpty();
        assertThat(result.at("/patterns/0").asText())
                .contains("v is wrong in 59 rows", "only with a negative v", "always 3 counts low");
    }

    @Test
    void unitVectorsTakeDefaultsAndAreDiagnosed() {
        Arithmetic device = Arithmetic.LOIHI.with(Setting.V_OVERFLOW, "wrap").with(Setting.CURRENT_TIMING, "old");
        SeededRandom dice = new SeededRandom(5);
        StringBuilder rows = new StringBuilder("note,decay_v,vth_mant,u,v,acc,v_next,spike\n");
        for (int row = 0; row < 300; row++) {
            Registers registers = new Registers(
                    4095, dice.below(200), dice.below(131072), 0, 0, 1, Reset.VALUE, 0, -8388608, 8388607);
            long[] state = {
                dice.in(device.uWord().values()),
                dice.in(device.vWord().values()),
                dice.in(device.accWord().values())
            };
            SlowNeuron.Result result =
                    SlowNeuron.of(device).step(registers, state[0], state[1], 0, BigInteger.valueOf(state[2]));
            rows.append(Stream.of(
                            "any",
                            registers.decayV(),
                            registers.vthMant(),
                            state[0],
                            state[1],
                            state[2],
                            result.v(),
                            result.spike() ? 1 : 0)
                    .map(Object::toString)
                    .collect(Collectors.joining(",", "", "\n")));
        }
        Path file = new Scratch(folder).write("answers.csv", rows.toString());
        assertThat(Cli.run("check", "--vectors", file, "--diagnose").expect(1).out())
                .contains("--set arithmetic.v_overflow=wrap --set arithmetic.current_timing=old");
        assertThat(Cli.run(
                                "check",
                                "--vectors",
                                file,
                                "--set",
                                "arithmetic.v_overflow=wrap",
                                "--set",
                                "arithmetic.current_timing=old")
                        .expect(0)
                        .out())
                .contains("300 checked", "Ignored columns: note");
    }

    @Test
    @Slow
    void catalystsDiagnosisLeadsToItsRounding() {
        Path catalyst = Needs.sharedCase("check/catalyst");
        assertThat(Cli.run(
                                "check",
                                "--vectors",
                                catalyst.resolve("vectors.csv"),
                                "--arithmetic",
                                catalyst.resolve("arithmetic.yaml"),
                                "--diagnose")
                        .expect(1)
                        .out())
                .contains(
                        "a negative u",
                        "rounding in u_kept",
                        "always one count high",
                        "Look at the rounding in v_kept");
    }
}
