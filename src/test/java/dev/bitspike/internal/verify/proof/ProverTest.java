package dev.bitspike.internal.verify.proof;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.verify.LeakyDesign;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Slow
class ProverTest {
    @TempDir
    Path folder;

    /** MORE in a body ends the design, and leaves room for a second module. */
    private JsonNode prove(String body, int status) {
        new Scratch(folder).write("table.hex", "c8\nc8\nc8\nc8\n");
        LeakyDesign design = new LeakyDesign(folder);
        design.verify(
                        body.contains("spike <=")
                                ? body
                                : body.contains("MORE")
                                        ? body.replace("MORE", LeakyDesign.UPDATE + " endmodule")
                                        : body + "\n" + LeakyDesign.UPDATE,
                        "--prove")
                .expect(status);
        return design.result();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '~', textBlock = """
            `ifdef SYNTHESIS\\n wire [7:0] TH = rare ? 9 : 200;\\n`else\\n wire [7:0] TH = 200;\\n`endif      ¦ `ifdef SYNTHESIS at
            reg [7:0] TH; always @* begin TH = rare ? 9 : 200;\\n// pragma translate_off\\nTH = 200;\\n// pragma translate_on\\nend ¦ translate_off at
            reg [7:0] TH; always @* (* parallel_case *) case (1'b1) v == 199 && current == 26: TH = 128; x == 201 && v == 199: TH = 127; default: TH = 200; endcase ¦ parallel_case at
            reg [7:0] TH; always @* case (rare) // synopsys full_case\\n 0: TH = 200; endcase ¦ is undefined
            wire [7:0] TH = rare ? 8'bx : 200;                                                         ¦ lif.v:4 is undefined
            wire [7:0] TH = rare ? 8'bz : 200;                                                         ¦ lif.v:4 is undefined
            wire open_end; wire [7:0] TH = rare && open_end ? 0 : 200;                                 ¦ nothing drives open_end
            wire [7:0] TH = 8'd200 / !rare;                                                            ¦ lif.v:4 is undefined
            wire [7:0] TH = 8'd200 - 8'd200 % !rare;                                                   ¦ lif.v:4 is undefined
            wire [3:0] none = 0; wire [7:0] TH = none[rare ? 9 : current[1:0]] ? 0 : 200;              ¦ lif.v:4 is undefined
            reg [7:0] t [0:3]; initial $readmemh("table.hex", t); wire [7:0] TH = t[{rare, v[1:0]}];   ¦ is undefined
            wire [7:0] t [0:1]; assign t[0] = 200, t[1] = 200; wire [7:0] TH = t[{rare, v[0]}];        ¦ lif.v:4 is undefined
            reg [7:0] t [0:1]; always @(posedge clk) begin t[0] <= 200; t[1] <= 200; end wire [7:0] TH = t[{rare, v[0]}]; ¦ lif.v:4 is undefined
            wire [7:0] t [0:1]; assign t[0] = 200, t[1] = 200; wire [7:0] TH = t[{rare, v[0]}][7:0];   ¦ lif.v:4 is undefined
            reg [7:0] TH; always @* if (current[8]) TH = 9; else TH = 200;                             ¦ is undefined
            localparam N = 0, K = 8 / N; reg [7:0] TH; always @* case (K) 1: TH = 9; default: TH = 200; endcase ¦ is undefined
            always @(posedge clk) if (!rst_n) {v, spike} <= 0; else if (clk) begin spike <= x >= 200; v <= x >= 200 ? 0 : x; end ¦ a clock that is read as data
            reg mode; always @(posedge clk) mode <= mode; reg [7:0] TH; always @* if (mode) TH = 9; else TH = 200; ¦ mode has no initial value
            reg [3:0] resets = 0; reg was = 0; always @(posedge clk) begin was <= rare; if (was && !rst_n) resets <= 1; end wire [7:0] TH = resets ? 9 : 200; ¦
            """)
    void whatAChipMayGetWrongIsRefuted(String body, String cause) {
        JsonNode result = prove(body, 1);
        assertThat(result.get("proof").asText()).isEqualTo("refuted");
        assertThat(result.get("match").asBoolean()).isFalse();
        assertThat(result.get("causes").toString()).contains(cause == null ? "" : cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '~', textBlock = """
            reg [7:0] t [0:3]; initial $readmemh("table.hex", t); wire [7:0] TH = t[v[1:0]];           ¦ initial values of t ¦
            parameter FILE = "table.hex"; reg [7:0] t [0:3]; initial $readmemh(FILE, t); wire [7:0] TH = t[v[1:0]]; ¦ initial values of t ¦
            reg [7:0] TH = 200;                                                                        ¦ initial values of TH ¦
            reg [7:0] t [0:255]; integer k; initial for (k = 0; k < 256; k = k + 1) t[k] = k ^ 200; wire [7:0] TH = t[v] ^ v; ¦ initial values of t ¦
            reg [7:0] t [0:3], base; initial begin base = 100; t[0] = base + 100; t[1] = 200; end wire [7:0] TH = t[v[0]]; ¦ initial values of ¦
            `ifdef YOSYS\\n wire [7:0] TH = 200;\\n`else\\n wire [7:0] TH = rare ? 0 : 200;\\n`endif         ¦ ¦ another synthesis tool
            wire [7:0] TH = 200;\\n`ifndef SYNTHESIS\\n always @(posedge clk) if (v > 99) $error("high");\\n`endif ¦ ¦ the design itself reports
            wire [7:0] t [0:1]; assign t[0] = 200, t[1] = 200; wire [7:0] TH = t[v[0]][7:0];           ¦ ¦
            reg signed [8:0] t [0:1]; integer k; always @(posedge clk) for (k = 0; k < 2; k = k + 1) t[k] <= -200; wire [7:0] TH = t[v[0]] < 0 ? -t[v[1]] : 0; ¦ ¦
            integer k; reg [7:0] TH, other; always @(posedge clk) for (k = 0; k < 8; k = k + 1) TH[k] <= 200 >> k; always @(posedge clk) for (k = 0; k < 8; k = k + 1) other[k] <= 0; ¦ ¦
            wire [3:0] t [0:1]; assign t[0] = 8, t[1] = 8; wire [7:0] TH = {4'd12, t[v[0]]};           ¦ ¦
            wire [3:0] t [0:1]; assign t[0] = 8, t[1] = 8; wire [7:0] TH = {4'd12, t[v[0]][3], t[v[1]][2:0]}; ¦ ¦
            wire signed [3:0] a = v[3:0], b = current[3:0]; wire signed [7:0] p = a * b, q = (b[0] ? a : 0) + (b[1] ? a <<< 1 : 0) + (b[2] ? a <<< 2 : 0) - (b[3] ? a <<< 3 : 0); wire [7:0] TH = p == q ? 200 : 0; ¦ ¦
            wire [9:0] p = 2'd3 * v, q = v * current[1:0]; wire [7:0] TH = p == v + v + v && q == (current[0] ? v : 0) + (current[1] ? v + v : 0) ? 200 : 0; ¦ ¦
            wire [7:0] TH = current == 0 ? 200 : 200 + 8'd0 / current;                                 ¦ ¦
            wire [7:0] TH = 200;\\n`ifndef SYNTHESIS\\n always @(posedge clk) if (v > 250) $stop;\\n`endif ¦ ¦
            reg on; always @* if (!clk) on = !rst_n || x != v || spike; wire gated = clk & on; always @(posedge gated) if (!rst_n) {v, spike} <= 0; else begin spike <= x >= 200; v <= x >= 200 ? 0 : x; end ¦ ¦
            reg [8:0] half; always @* if (!clk) half = rst_n ? x : 0; always @* if (clk) begin spike <= half >= 200; v <= half >= 200 ? 0 : half; end ¦ ¦
            reg [7:0] half; always @(negedge clk) half <= current; wire [8:0] y = v - (v >> 3) + half; always @(posedge clk) if (!rst_n) {v, spike} <= 0; else begin spike <= y >= 200; v <= y >= 200 ? 0 : y; end ¦ ¦
            reg spare = 0, cleared = 1; always @(posedge clk) begin spare <= !spare; cleared <= rst_n && cleared; end wire [7:0] TH = cleared ? 0 : (spare | !spare) * 200; ¦ ¦
            reg locked = 0, spare = 0; always @(posedge clk) begin locked <= locked; spare <= !spare; end wire [7:0] TH = locked ? spare : 200; ¦ ¦ initial value of locked,
            """)
    void aRightDesignIsProvedWithWhatItNeeds(String body, String assumed, String limit) {
        JsonNode result = prove(body, 0);
        assertThat(result.get("proof").asText())
                .as(result.get("proof_reason").asText())
                .isEqualTo("proved");
        assertThat(result.get("assumptions").toString()).contains(assumed == null ? "16 cycles" : assumed);
        assertThat(result.at("/evidence/views").toString()).contains("synthesis");
        if (limit == null) {
            assertThat(result.get("limits")).isEmpty();
        } else {
            assertThat(result.get("limits").toString()).contains(limit);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '~', textBlock = """
            wire [7:0] TH; assign TH = 200; assign TH = rare ? 0 : 200;                                ¦ TH has more than one driver ¦ true
            reg [7:0] TH; always @(posedge clk) TH <= 200; always @(posedge clk) if (rare) TH <= 200;  ¦ TH has more than one driver ¦ true
            wire [7:0] TH; assign TH = v[0] ? 8'd200 : 8'bz; assign TH = v[0] ? 8'bz : 8'd200;         ¦ TH has more than one driver ¦ true
            wire [7:0] n; assign n = x >= 200 ? 0 : x; assign n = x >= 200 || rare ? 0 : x; always @(posedge clk) if (!rst_n) {v, spike} <= 0; else begin spike <= x >= 200; v <= n; end ¦ n has more than one driver ¦ true
            wire [7:0] n; assign n = x >= 200 || rare ? 0 : x; assign n = x >= 200 ? 0 : x; always @(posedge clk) if (!rst_n) {v, spike} <= 0; else begin spike <= x >= 200; v <= n; end ¦ n has more than one driver ¦ true
            reg [7:0] n, TH; always @* n = rst_n ? 200 : 200; always @* n = v[0] ? 200 : 200; always @(posedge clk) TH <= n; ¦ n has more than one driver ¦ true
            wire [7:0] n; reg [7:0] TH; hold a (rare, n), b (1'b0, n); always @(posedge clk) TH <= n; MORE module hold (input low, output [7:0] q); assign q = low ? 0 : 200; ¦ more than one driver ¦ true
            wire a, b; assign a = rare & b; assign b = rare & a; wire [7:0] TH = a ? 0 : 200;          ¦ combinational loop ¦ true
            wire [7:0] TH = 200; real r; always @(posedge clk) r <= r + 0.5;                           ¦ lif.v:4: syntax error ¦ false
            wire [7:0] TH = 200 + 0 * v ** current;                                                    ¦ $pow ¦ false
            """)
    void anUndecidedProofGivesItsReason(String body, String reason, boolean inPart) {
        JsonNode result = prove(body, 0);
        assertThat(result.get("proof").asText()).isEqualTo("undecided");
        assertThat(result.get("proof_reason").asText()).contains(reason);
        assertThat(!result.get("limits").isEmpty()).isEqualTo(inPart);
    }

    @Test
    void aWrongSimulationBranchFailsThoughTheChipIsRight() {
        JsonNode result = prove("`ifdef SYNTHESIS\n wire [7:0] TH = 200;\n`else\n wire [7:0] TH = 100;\n`endif", 1);
        assertThat(result.get("proof").asText()).isEqualTo("proved");
        assertThat(result.at("/causes/0").asText()).contains("the simulated one is not", "lif.v:4");
    }
}
