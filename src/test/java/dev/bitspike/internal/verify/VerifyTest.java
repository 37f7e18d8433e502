package dev.bitspike.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.verify.export.Benches;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Slow
class VerifyTest {
    private static final String RULE = """
            inputs: {input: s6}
            registers: {threshold: 20..100}
            state: {v: s8, wait: 0..2}
            step: |
              x = sat(v - (v >> 3) + input, s8)
              spike = wait == 0 and x >= threshold
              v' = spike or wait > 0 ? 0 : x
              wait' = spike ? 2 : max(wait - 1, 0)
            """;

    private static final String VERILOG = """
            module cell_a #(parameter LEAK = 3) (input clk, input rst_n, input ena, input [7:0] ui_in, input [6:0] threshold, output [7:0] uo_out, output [7:0] flags);
              reg signed [7:0] v;
              reg [1:0] rest;
              reg fired;
              wire signed [9:0] sum = v - (v >>> LEAK) + $signed(ui_in[7:2]);
              wire signed [7:0] x = sum > 127 ? 127 : sum < -128 ? -128 : sum;
              wire fires = rest == 0 && x >= $signed({1'b0, threshold});
              always @(posedge clk or negedge rst_n)
                if (!rst_n) begin v <= 0; rest <= 0; fired <= 0; end
                else if (ena) begin
                  v <= fires || rest != 0 ? 0 : x;
                  rest <= fires ? 2 : rest - (rest != 0);
                  fired <= fires;
                end
              assign uo_out = v;
              assign flags = {fired, 7'd0};
            endmodule
            """;

    private static final String VHDL = """
            library ieee;
            use ieee.std_logic_1164.all;
            use ieee.numeric_std.all;
            entity cell_b is
              generic (REST_STEPS : natural := 2);
              port (clock, reset : in std_logic; input : in integer range -32 to 31; threshold : in unsigned(6 downto 0); mode : in bit_vector(0 to 1);
                    v : out integer; spike : out boolean);
            end entity;
            architecture rtl of cell_b is
            begin
              process (clock)
                variable x, rest : integer := 0;
              begin
                if rising_edge(clock) then
                  x := x - to_integer(shift_right(to_signed(x, 8), 3)) + input;
                  x := maximum(-128, minimum(x, 127));
                  spike <= false;
                  if reset = '1' or mode /= "01" then x := 0; rest := 0;
                  elsif rest > 0 then x := 0; rest := rest - 1;
                  elsif x >= to_integer(threshold) then x := 0; rest := REST_STEPS; spike <= true;
                  end if;
                  v <= x;
                end if;
              end process;
            end architecture;
            """;

    private static final String WIRING =
            "--top cell_a --tie ena=1 --tie ui_in=0 --port input=ui_in[7:2] --port spike=flags[7]";

    @TempDir
    Path folder;

    private Exit verify(String rule, String file, String source, String options) {
        Needs.tool(file.endsWith(".vhd") ? "ghdl" : "iverilog");
        if (options.contains("--prove") || options.contains("--require-proof")) {
            Needs.tool("yosys");
        }
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                        Stream.of(
                                "verify",
                                "--rule",
                                scratch.write("rule.yaml", rule),
                                scratch.write(file, source),
                                "--rows",
                                1500,
                                "--json",
                                folder.resolve("result.json")),
                        Stream.of(options.strip().split(" +", -1)))
                .toArray());
    }

    private Exit verilog(String right, String wrong, String options) {
        return verify(RULE, "-my cell.v", edited(VERILOG, right, wrong), options);
    }

    private static String edited(String text, String right, String wrong) {
        assertThat(text).contains(right);
        return text.replace(right, wrong);
    }

    private JsonNode result() {
        return new Exit(0, new Scratch(folder).read("result.json"), "").json();
    }

    @Test
    void aCorrectDesignIsProvedAndItsFolderRunsWithMake() {
        Path out = folder.resolve("out");
        assertThat(verilog("", "", WIRING + " --port v=uo_out --observe v,spike --prove --out " + out)
                        .expect(0)
                        .out())
                .startsWith("PROVED")
                .contains("threshold in 20 ... 100", "Left out: wait");
        assertThat(Benches.make(out, "icarus").expect(0).out())
                .contains("PASS: 1500 rows match. Design: rtl/_my_cell.v");
        assertThat(folder.resolve("cell_a-failure.vcd")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            x >= $signed           ; x > $signed      ; --port v=uo_out ; ["spike"] ; 2
            sum < -128 ? -128 :    ; ""               ; ""              ; ["x"]     ; 6
            fires ? 2              ; fires ? 1        ; --port v=uo_out ; ["wait'"] ; 4
            LEAK = 3               ; LEAK = 4         ; ""              ; ["x"]     ; 3
            """)
    void aVerilogMistakeIsFoundDiagnosedAndShrunk(String right, String wrong, String options, String lines, int steps) {
        Path out = folder.resolve("out");
        verilog(right, wrong, WIRING + " --out " + out + " " + options).expect(1);
        assertThat(result().at("/explanations/0/lines").toString()).isEqualTo(lines);
        assertThat(result().at("/shortest/steps").size()).isBetween(1, steps);
        assertThat(out.resolve("failure.vcd")).content().contains("uo_out").doesNotContain("$date");
        Benches.fails(Benches.make(out, "icarus", "SET=failure"), "FAIL row \\d: ");
    }

    @Test
    void aResetThatLeavesAStateBehindFails() {
        assertThat(verify(RULE, "a.v", edited(VERILOG, "rest <= 0; ", "").replace("rest;", "rest = 0;"), WIRING)
                        .expect(1)
                        .out())
                .contains("that reset left something behind");
    }

    @Test
    void onlyTheProofFindsANeedle() {
        String needle = "wire fires = (v == -77 && ui_in == 8'h54 && threshold == 63) || rest == 0";
        verilog("wire fires = rest == 0", needle, WIRING).expect(0);
        assertThat(verilog("wire fires = rest == 0", needle, WIRING + " --prove --out " + folder.resolve("out"))
                        .expect(1)
                        .out())
                .startsWith("REFUTED")
                .contains("given input = 21, v = -77");
        assertThat(List.of(result().get("proof").asText(), result().get("match").asText()))
                .containsExactly("refuted", "false");
        assertThat(folder.resolve("out/failure.vcd")).exists();
        Benches.fails(Benches.make(folder.resolve("out"), "icarus"), "FAIL: proof/vectors.hex");
    }

    /** Icarus takes a branch on an unknown condition as not taken, and silicon may not. */
    @Test
    void aDifferenceThatTheSimulatorCannotShowRefutesAndFailsTheKeptFolder() {
        verilog(
                        "fired <= fires;",
                        "fired <= fires; if (floating) fired <= 1; end reg floating; always @(posedge clk) begin floating <= floating;",
                        WIRING + " --prove --out " + folder.resolve("out"))
                .expect(1);
        assertThat(result().get("proof").asText()).isEqualTo("refuted");
        assertThat(result().at("/causes/0").asText()).contains("floating has no initial value");
        Benches.fails(
                Benches.make(folder.resolve("out"), "icarus"), "FAIL: the vectors match, but the proof did not pass");
    }

    @Test
    void aHardProofIsUndecidedAfterItsTimeout() {
        String rule = "inputs: {a: s24, b: u12}\nstate: {v: s24}\nstep: |\n  v' = (a * b) >> 12\n  spike = 0\n";
        String design = """
                module m (input clk, input rst, input signed [23:0] a, input [11:0] b, output reg signed [23:0] v);
                  wire signed [35:0] low = $signed({1'b0, a[10:0]}) * $signed({1'b0, b}), high = (a >>> 11) * $signed({1'b0, b});
                  always @(posedge clk) v <= rst ? 0 : (low + (high <<< 11)) >>> 12;
                endmodule
                """;
        assertThat(verify(rule, "m.v", design, "--top m --observe v --prove --timeout 4")
                        .expect(0)
                        .out())
                .startsWith("UNDECIDED: it did not finish in 4 s");
        assertThat(ProcessHandle.current()
                        .descendants()
                        .filter(ProcessHandle::isAlive)
                        .flatMap(child -> child.info().command().stream()))
                .noneMatch(command -> command.endsWith("abc"));
        assertThat(verify(rule, "m.v", design, "--top m --observe v --require-proof --timeout 2")
                        .expect(1)
                        .out())
                .startsWith("FAIL: --require-proof");
    }

    @Test
    void aLateDesignNeedsItsLatency() {
        String late = edited(
                VERILOG,
                "assign flags = {fired, 7'd0};",
                "reg [1:0] pipe; always @(posedge clk) pipe <= {pipe[0], fired}; assign flags = {pipe[1], 7'd0};");
        verify(RULE, "a.v", late, WIRING + " --port v=uo_out").expect(1);
        assertThat(result().at("/explanations/0/changes").toString()).isEqualTo("{\"latency\":{\"spike\":2}}");
        assertThat(verify(
                                result().at("/explanations/0/rule").asText(),
                                "a.v",
                                late,
                                WIRING + " --port v=uo_out --prove")
                        .expect(0)
                        .out())
                .startsWith("PROVED");
    }

    @Test
    void vhdlPortsOfAnyPlainTypeAreWiredAndAGenericIsSet() {
        Path out = folder.resolve("out");
        verify(RULE, "b.vhd", VHDL, "--top CELL_B --tie mode=1 --out " + out).expect(0);
        Benches.passes(Benches.make(out, "ghdl"));
        verify(RULE, "b.vhd", VHDL, "--top cell_b --tie mode=1 --parameter REST_STEPS=1")
                .expect(1);
        assertThat(result().get("explanations").findValuesAsText("rule"))
                .anyMatch(rule -> rule.contains("wait' = spike ? 1 :"));
        verify(RULE, "b.vhd", edited(VHDL, "maximum(-128", "maximum(-127"), "--top cell_b --tie mode=1 --observe spike")
                .expect(1);
        assertThat(result().at("/explanations/0/rule").asText()).contains("-127..127");
    }

    @Test
    void aDesignWithItsStateOnPortsGetsUnitVectorsAndAProof() {
        String rule = BuiltInRules.text("subtract");
        String design = Cli.run("rule", "subtract", "--as", "verilog").expect(0).out();
        assertThat(verify(rule, "r.v", design, "--top bitspike_rule --prove")
                        .expect(0)
                        .out())
                .contains("PROVED", "directed vectors");
        verify(
                        rule,
                        "r.v",
                        edited(design, "x_w >= threshold_w", "x_w >= threshold_w && !(v_q == 4321 && input_w == 987)"),
                        "--top bitspike_rule --prove")
                .expect(1);
        assertThat(result().at("/first_mismatch/working/0").asText()).isEqualTo("given input = 987, v = 4321");
        verify(
                        rule,
                        "r.vhd",
                        Cli.run("rule", "subtract", "--as", "vhdl")
                                .expect(0)
                                .out()
                                .replace("x_w - threshold_w", "n(0)"),
                        "--top bitspike_rule")
                .expect(1);
        assertThat(result().at("/explanations/0/lines").toString()).isEqualTo("[\"v'\"]");
    }

    @Test
    void aDesignWithNoResetStartsFromItsInitialValues() {
        String design =
                "module m (input clk, input [3:0] a, output reg [7:0] v = 5, output spike); always @(posedge clk) v <= (v >> 1) + a + 1; assign spike = v > 20; endmodule";
        String rule = "inputs: {a: u4}\nstate: {v: u8 = 5}\nstep: |\n  v' = (v >> 1) + a + 1\n  spike = v' > 20\n";
        assertThat(verify(rule, "m.v", design, "--top m --prove").expect(0).out())
                .contains("PROVED", "with 1 reset");
        verify(rule, "m.v", design.replace("= 5", "= 9"), "--top m").expect(1);
        assertThat(result().at("/explanations/0/text").asText()).startsWith("v starts at 8");
    }

    @Test
    void systemVerilogThatIcarusCannotReadGoesToVerilator() {
        Needs.tool("verilator");
        new Scratch(folder).write("parameters.vh", "`define LEAK 3\n");
        String design = "`include \"parameters.vh\"\n"
                + edited(VERILOG, "input ena,", "input ena, input logic [1:0][1:0] spare,")
                        .replace("LEAK = 3", "LEAK = `LEAK")
                        .replace("rest == 0 &&", "!(rest inside {1, 2, 3}) &&");
        assertThat(verify(RULE, "a.sv", design, WIRING + " --tie spare=9")
                        .expect(0)
                        .out())
                .contains("Verilator");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            assign uo_out = v;    | assign uo_out = ;                  | ""                          | -my cell.v:15: syntax error
            module cell_a         | module cell_c                      | ""                          | cell_a
            input ena,            | input ena, input more,             | ""                          | nothing drives the input more
            [6:0] threshold       | [5:0] threshold                    | ""                          | the port threshold has 6 bits
            input [6:0] threshold | input signed [6:0] threshold       | ""                          | the port threshold is signed
            ""                    | ""                                 | --port v=uo                 | unknown port of cell_a 'uo'
            ""                    | ""                                 | --port w=uo_out             | unknown name of the rule
            ""                    | ""                                 | --port v=uo_out[8:1]        | no slice of uo_out[7:0]
            ""                    | ""                                 | --observe v                 | v has no output port
            ""                    | ""                                 | --tie ui_in[3]=1            | driven twice
            ""                    | ""                                 | --tie flags=1               | is an output
            ""                    | ""                                 | --reset-port rst_n=low      | neither 0 nor 1
            ""                    | ""                                 | --parameter LEAK=3);$finish | not a name with a number
            ""                    | ""                                 | --parameter LEEK=3          | LEEK
            ""                    | ""                                 | --sim ghdl                  | cannot run Verilog
            v <= 0; rest          | rest                               | --port v=uo_out             | X or Z in the first step after reset
            endmodule             | initial #900 $finish; endmodule    | ""                          | ended the simulation
            endmodule             | reg spin = 0; always @(posedge fired) while (1) spin = !spin; endmodule | --timeout 1 | did not finish in 1 s
            """)
    void badInputGetsOneClearMessage(String right, String wrong, String options, String words) {
        assertThat(verilog(right, wrong, WIRING + " " + options).expect(2).err())
                .hasLineCount(1)
                .contains(words)
                .doesNotContain("bitspike-verify");
    }

    @Test
    void aWaveformOfTheUsersOwnBenchIsChecked() {
        Scratch scratch = new Scratch(folder);
        Path rule = scratch.write("rule.yaml", RULE);
        scratch.write("tb.v", """
                module tb;
                  reg clk = 0, rst_n = 1, ena = 0;
                  reg [7:0] in;
                  cell_a dut (clk, rst_n, ena, in, 7'd45, , );
                  always #5 clk = !clk;
                  always @(posedge clk) {in, ena} <= $random;
                  initial begin $dumpfile("own.vcd"); $dumpvars; #32 rst_n = 0; #20 rst_n = 1; #20000 $finish; end
                endmodule
                """);
        List<Object> check = List.of(
                "check",
                "--rule",
                rule,
                "--against",
                folder.resolve("own.vcd"),
                "--port",
                "input=in[7:2]",
                "--port",
                "spike=dut.flags[7]",
                "--diagnose");
        for (String leak : List.of("3", "2")) {
            scratch.write("a.v", VERILOG.replace("LEAK = 3", "LEAK = " + leak));
            Exit.of(folder, Needs.tool("iverilog").toString(), "-o", "tb", "tb.v", "a.v")
                    .expect(0);
            Exit.of(folder, "vvp", "tb").expect(0);
            assertThat(Cli.run(Stream.concat(check.stream(), Stream.of("--valid", "ena=1"))
                                    .toArray())
                            .expect(leak.equals("3") ? 0 : 1)
                            .out())
                    .contains(
                            leak.equals("3") ? "Compared spike, v" : "+ x = sat(v - (v >> 2) + input, s8)",
                            "rising edges of tb.clk");
        }
        Cli.refuses(
                Stream.concat(check.stream(), Stream.of("--clock", "clock")).toList(),
                "own.vcd: --clock",
                "unknown signal");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1"})
    void aStatePastTheIntegersOfADoubleIsHeldToItsLastBit(int error, int status) {
        String rule = "inputs: {a: u59}\nstate: {v: u60}\nstep: |\n  v' = (v >> 1) + a\n  spike = a > 5\n";
        verify(
                        rule,
                        "m.v",
                        "module m (input clk, rst, input [58:0] a, output reg [59:0] v, output reg spike); always @(posedge clk) begin spike <= a > 5; "
                                + "v <= rst ? 0 : ((v >> 1) + a) ^ (v[58] & " + error + "); end endmodule",
                        "--top m --prove")
                .expect(status);
    }
}
