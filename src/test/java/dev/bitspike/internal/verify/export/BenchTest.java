package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bench must fail on every kind of wrong file and wrong design. */
@Slow
class BenchTest {
    private static final String VERILOG_HANDSHAKE = "assign ready_o = 1'b1;\n  assign valid_o = valid_i;";
    private static final String VHDL_HANDSHAKE = "ready_o <= '1';\n  valid_o <= valid_i;";

    @TempDir
    Path temporary;

    private Path folder;

    @BeforeEach
    void export() {
        folder = Benches.smallSet(Benches.neuron(Arithmetic.LOIHI), 40, temporary.resolve("a set"));
    }

    private void failsWith(String simulator, String file, UnaryOperator<String> edit, String message)
            throws IOException {
        Benches.withEdit(folder.resolve(file), edit, () -> Benches.fails(run(simulator), message));
    }

    private Exit run(String simulator) {
        return Benches.make(folder, simulator, Verilator.variables(simulator, "PATIENCE=20"));
    }

    /** Flips the lowest bit of one word. */
    private static String flip(String hex, int row, int field) {
        List<String> lines = new ArrayList<>(hex.lines().toList());
        String[] words = lines.get(row).split(" ", -1);
        String flipped = Long.toHexString(Long.parseLong(words[field], 16) ^ 1);
        words[field] = "0".repeat(words[field].length() - flipped.length()) + flipped;
        lines.set(row, String.join(" ", words));
        return String.join("\n", lines) + "\n";
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "ghdl", "verilator"})
    void aDamagedFileFails(String simulator) throws IOException {
        Benches.passes(run(simulator));
        List<Map<String, String>> rows = Benches.csv(folder.resolve("vectors.csv"));
        int negative = IntStream.range(0, rows.size())
                .filter(row -> rows.get(row).get("v_next").startsWith("-"))
                .findFirst()
                .orElseThrow();
        long v = Long.parseLong(rows.get(negative).get("v_next"));
        failsWith(
                simulator,
                "vectors.hex",
                hex -> flip(hex, negative, 15),
                "FAIL row " + negative + ": v_next expected " + (v ^ 1) + ", actual " + v);
        failsWith(simulator, "vectors.hex", hex -> flip(hex, 39, 17), "FAIL row 39: spike");
        int unusedReset = IntStream.range(0, rows.size())
                .filter(row -> rows.get(row).get("reset").equals("2"))
                .findFirst()
                .orElseThrow();
        failsWith(simulator, "vectors.hex", hex -> flip(hex, unusedReset, 7), "checksum");
        failsWith(simulator, "vectors.hex", hex -> "", "FAIL row 0: vectors.hex ends");
        failsWith(
                simulator,
                "vectors.hex",
                hex -> hex.substring(0, hex.length() / 40 * 39),
                "FAIL row 39: vectors.hex ends");
        failsWith(simulator, "vectors.hex", hex -> hex.substring(0, hex.length() - 2), "FAIL row 39: vectors.hex ends");
        failsWith(simulator, "vectors.hex", hex -> hex + hex.substring(0, hex.length() / 40), "more than its 40 rows");
        failsWith(simulator, "vectors.hex", hex -> "// note\n" + hex, "FAIL row 0");
        Files.delete(folder.resolve("vectors.hex"));
        Benches.fails(run(simulator), "cannot open");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            icarus    | assign valid_o = valid_i; | assign valid_o = 1'b0;  | row 0: no answer in 20 cycles
            verilator | assign valid_o = valid_i; | assign valid_o = 1'b0;  | row 0: no answer in 20 cycles
            icarus    | assign ready_o = 1'b1;    | assign ready_o = 1'b0;  | row 0: valid_o is high, but no row
            icarus    | assign valid_o = valid_i; | assign valid_o = 1'b1;  | row 40: valid_o is high, but no row
            icarus    | assign valid_o = valid_i; | assign valid_o = 1'bx;  | valid_o is x
            icarus    | .v_o(v_o)                 | .v_o()                  | row 0: v_next expected -?\\d+, actual [xzXZ]
            verilator | .v_o(v_o)                 | .v_o()                  | v_next expected
            icarus    | .spike_o(spike_o)         | .spike_o()              | row 0: spike expected \\d, actual [xzXZ]
            icarus    | .acc_i(acc_i)             | .acc_i(22'bx)           | row 0: u_next expected -?\\d+, actual [xX]
            icarus    | endmodule                 | initial #300 $finish; endmodule | ended before the testbench
            ghdl      | valid_o <= valid_i;       | valid_o <= '0';         | row 0: no answer in 20 cycles
            ghdl      | valid_o <= valid_i;       | valid_o <= '1';         | row 40: valid_o is high, but no row
            ghdl      | valid_o <= valid_i;       | valid_o <= 'X';         | valid_o is X
            ghdl      | v_o => v_o                | v_o => open             | row 0: v_next expected -?\\d+, actual UUU
            ghdl      | spike_o => spike_o);      | spike_o => open); spike_o <= 'Z'; | row 0: spike expected \\d, actual Z
            ghdl      | end architecture;         | process begin wait for 300 ns; std.env.finish; end process; end architecture; | ended before the testbench
            """)
    void aWrongDeviceFails(String simulator, String right, String wrong, String message) throws IOException {
        failsWith(
                simulator,
                simulator.equals("ghdl") ? "adapter.vhd" : "adapter.v",
                text -> text.replace(right, wrong),
                message);
    }

    @Test
    void aPipelinePassesOnlyWithItsTrueLatency() throws IOException {
        IntFunction<UnaryOperator<String>> pipeline =
                tap -> text -> text.replace(VERILOG_HANDSHAKE, """
                wire [54:0] now;
                reg [54:0] first, second, third;
                reg [3:0] valid;
                always @(posedge clk_i) {first, second, third, valid} <= {now, first, second, rst_ni ? {valid[2:0], valid_i} : 4'd0};
                assign {u_o, v_o, ref_o, spike_o} = third;
                assign ready_o = 1'b1;
                """ + "assign valid_o = valid[" + tap + "];")
                        .replace(
                                ".u_o(u_o), .v_o(v_o), .ref_o(ref_o), .spike_o(spike_o)",
                                ".u_o(now[54:31]), .v_o(now[30:7]), .ref_o(now[6:1]), .spike_o(now[0])");
        Benches.withEdit(folder.resolve("adapter.v"), pipeline.apply(2), () -> Benches.passes(run("icarus")));
        failsWith("icarus", "adapter.v", pipeline.apply(3), "FAIL row 0: u_next");
    }

    @Test
    void aDesignThatTakesOneRowAtATimePasses() throws IOException {
        Benches.withEdit(
                folder.resolve("adapter.v"),
                text -> text.replace(VERILOG_HANDSHAKE, """
                reg [2:0] count;
                always @(posedge clk_i) count <= rst_ni && valid_i ? count + 3'd1 : 3'd0;
                assign {ready_o, valid_o} = {2{count == 3'd7}};
                """),
                () -> Benches.passes(run("icarus")));
        Benches.withEdit(
                folder.resolve("adapter.vhd"),
                text -> text.replace(VHDL_HANDSHAKE, """
                process (clk_i) begin if rising_edge(clk_i) then ready_o <= rst_ni and valid_i and not ready_o; end if; end process;
                valid_o <= ready_o;
                """),
                () -> Benches.passes(run("ghdl")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "ghdl"})
    void theAnswersOfAWrongDesignAreDiagnosed(String simulator) throws IOException {
        Benches.withEdit(
                folder.resolve(simulator.equals("ghdl") ? "parameters.vhd" : "parameters.vh"),
                text -> text.replaceFirst("(BS_ROUNDING\\D+)0", "$11"),
                () -> Benches.fails(Benches.make(folder, simulator, "ANSWERS=answers.csv"), "of 40 rows differ"));
        JsonNode result = Cli.run(
                        "check",
                        "--vectors",
                        folder.resolve("answers.csv"),
                        "--arithmetic",
                        "loihi",
                        "--diagnose",
                        "--json",
                        "-")
                .expect(1)
                .json();
        assertThat(result.at("/explanations/0/changes").toString()).isEqualTo("{\"rounding\":\"floor\"}");
    }
}
