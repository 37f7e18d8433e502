package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class ReferenceRtlTest {
    @TempDir
    static Path directed;

    @TempDir
    Path folder;

    @BeforeAll
    static void export() {
        Cli.run("export", "--unit", "--out", directed.resolve("neuron")).expect(0);
        Cli.run("export", "--unit", "--channels", 2, "--out", directed.resolve("extension"))
                .expect(0);
    }

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void bothLanguagesFollowEverySetting(int seed) {
        Benches.smallSet(Benches.neuron(Benches.arithmetic(seed)), 300, folder);
        Benches.passes(Benches.make(folder, "icarus"));
        Benches.passes(Benches.make(folder, "ghdl"));
        lint();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 16})
    void theExtensionFollowsEverySetting(int channels) {
        Benches.smallSet(
                LoihiUnit.of(Benches.arithmetic(channels).with(Setting.SIGNED, "true"), channels), 100, folder);
        Benches.passes(Benches.make(folder, "icarus"));
        Benches.passes(Benches.make(folder, "ghdl"));
        lint();
    }

    /** The adapter has no use for its clock, and sets the module's parameters. */
    private void lint() {
        Exit exit = Exit.of(
                folder,
                Needs.tool("sh").toString(),
                "-c",
                "sed 's/^endmodule/wire unused = clk_i ^ rst_ni; endmodule/' -i adapter.v && " + Needs.tool("verilator")
                        + " --lint-only -Wall --top-module adapter adapter.v rtl/*.v");
        assertThat(exit.expect(0).err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "ghdl", "verilator"})
    void theExtensionPassesItsDirectedSet(String simulator) {
        Benches.passes(Benches.make(directed.resolve("extension"), simulator, Verilator.variables(simulator)));
    }

    @ParameterizedTest
    @CsvSource({"neuron, synth -top adapter -run :fine", "extension, hierarchy -check -top adapter; proc; opt_clean"})
    void yosysFindsNoLatch(String set, String passes) {
        Exit exit = Exit.of(
                directed.resolve(set),
                Needs.tool("yosys").toString(),
                "-q",
                "-p",
                "read_verilog -I. adapter.v rtl/*.v; " + passes
                        + "; check -assert; select -assert-none t:$*latch* t:$sr");
        assertThat(exit.expect(0).out()).doesNotContain("Warning");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            neuron; bitspike_neuron.v; ? x > threshold; ? x >= threshold
            neuron; bitspike_neuron.v; ? x > threshold; ? (x >>> SHIFT) > (threshold >>> SHIFT)
            neuron; bitspike_neuron.v; ? x > threshold; ? fitted > threshold
            neuron; bitspike_neuron.v; << bias_exp_i; << bias_exp_i[1:0]
            neuron; bitspike_neuron.v; {bias_mant_i[12]}; {1'b0}
            neuron; bitspike_neuron.v; ref_i != NO_STEPS; ref_i[4:0] != 0
            neuron; bitspike_neuron.v; : held ? v_i; : held ? v_kept[V_WIDTH-1:0]
            neuron; bitspike_neuron.v; .decay_i(decay_v_i); .decay_i({1'b0, decay_v_i[11:0]})
            neuron; bitspike_neuron.v; .OVERFLOW(DRIVE_OVERFLOW); .OVERFLOW(1)
            neuron; bitspike_fit.v; ? -HIGH : -HALF; ? -HALF : -HALF
            neuron; bitspike_fit.v; : sum_i < LOW ? LOW; : sum_i < LOW - ONE ? LOW
            neuron; bitspike_decay.v; |product[DECAY_BITS-1:0]; |product[DECAY_BITS-1:1]
            neuron; bitspike_decay.v; ? inexact && negative; ? negative
            neuron; bitspike_neuron.vhd; x > threshold or; x >= threshold or
            neuron; bitspike_neuron.vhd; "low := -high"; "low := -HALF"
            neuron; bitspike_neuron.vhd; or PRODUCT(DECAY_BITS - 1 downto 0); or PRODUCT(DECAY_BITS - 2 downto 0)
            neuron; bitspike_neuron.vhd; fires := not held and; fires := true and
            extension; bitspike_extension.v; 32'd14832; 32'd14833
            extension; bitspike_neuron.v; ? x > threshold + raise; ? x >= threshold + raise
            extension; bitspike_extension.v; > wide(32'd30) ? MOST; > wide(32'd30) ? ZERO
            extension; bitspike_extension.v; nearest(-(wide(coupling_i[32*k+:32]) * pull), 6'd24); -nearest(wide(coupling_i[32*k+:32]) * pull, 6'd24)
            extension; bitspike_noise.v; 5'd26; 5'd25
            """)
    void aMutatedCopyFails(String set, String file, String right, String wrong) throws IOException {
        Benches.withEdit(
                directed.resolve(set).resolve("rtl").resolve(file),
                text -> text.replace(right, wrong),
                () -> Benches.fails(
                        Benches.make(directed.resolve(set), file.endsWith(".vhd") ? "ghdl" : "icarus"),
                        "FAIL row \\d+: \\w+ expected"));
    }
}
