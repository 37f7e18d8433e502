package dev.bitspike.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Slow;
import dev.bitspike.internal.verify.export.Benches;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class OtherCausesTest {
    private static final String HEAD = """
            module lif (input clk, rst_n, on, input [7:0] current, output reg [7:0] v, output spike);
            wire [8:0] x = v - (v >> 3) + current; reg fired;
            always @(posedge clk) if (!rst_n) {v, fired} <= 0; else if (on) begin fired <= x >= 200; v <= x >= 200 ? 0 : x; end
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fired                  | --tie on=1 --reset-port rst_n=1   | matches with --reset-port rst_n=0
            fired                  | --tie on=0                        | matches with --tie on=1
            x >= 200               | --tie on=1                        | matches with --before-edge spike
            fired                  | --tie on=1 --before-edge spike,v  | matches without --before-edge
            fired && current != 0  | --tie on=1                        | spike: the value is right just after the edge
            fired && clk           | --tie on=1                        | spike: the value is right just after the edge
            """)
    void anOptionOrTheTimingIsNamedAndNoLineIsBlamed(String spike, String options, String cause) {
        LeakyDesign design = new LeakyDesign(folder);
        design.verifyWhole(HEAD + "assign spike = " + spike + "; endmodule", (Object[]) options.split(" +", -1))
                .expect(1);
        assertThat(design.result().at("/causes/0").asText()).contains(cause);
        assertThat(design.result().get("explanations")).isEmpty();
    }

    @Test
    void aCombinationalSpikeIsProvedBeforeTheEdgeAndAWrongOneRefuted() {
        LeakyDesign design = new LeakyDesign(folder);
        Object[] options = {"--tie", "on=1", "--before-edge", "spike", "--prove"};
        assertThat(design.verifyWhole(HEAD + "assign spike = x >= 200; endmodule", options)
                        .expect(0)
                        .out())
                .startsWith("PROVED:");
        assertThat(design.verifyWhole(HEAD + "assign spike = x >= 200 || v == 33 && current == 77; endmodule", options)
                        .expect(1)
                        .out())
                .startsWith("REFUTED: the model checker found");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "reg [7:0] kept; always @* kept",
                "reg [7:0] kept; always @(v) kept",
                "typedef logic [7:0] word; word kept; always @(*) kept"
            })
    void aBlockThatIcarusNeverWakesIsNoFailure(String block) {
        Path out = folder.resolve("out");
        new LeakyDesign(folder)
                .verifyWhole(
                        "module lif (input clk, rst, input [7:0] current, output reg [7:0] v = 0, output reg spike = 0);\n"
                                + block
                                + " = v - (v >> 3); wire [8:0] x = kept + current;\n"
                                + "always @(posedge clk) if (rst) {v, spike} <= 0; else begin spike <= x >= 200; v <= x >= 200 ? 0 : x; end endmodule",
                        "--out",
                        out)
                .expect(0);
        Benches.passes(Benches.make(out, "icarus"));
    }

    @Test
    void anUnwiredOutputLeavesADoubtInTheVerdictAndInItsFolder() {
        String source = HEAD.replace("output reg [7:0] v,", "output [7:0] vmem,")
                        .replace("wire [8:0] x", "reg [7:0] v; wire [8:0] x")
                + "assign spike = fired, vmem = 0; endmodule";
        LeakyDesign design = new LeakyDesign(folder);
        Path out = folder.resolve("out");
        assertThat(design.verifyWhole(source, "--tie", "on=1", "--out", out)
                        .expect(0)
                        .out())
                .startsWith("MATCH IN PART (v was not compared")
                .contains("v=vmem");
        assertThat(Benches.make(out, "icarus").expect(0).out())
                .contains("PASS IN PART (v was not compared", "Compared spike in");
        assertThat(design.verifyWhole(source, "--tie", "on=1", "--observe", "spike")
                        .expect(0)
                        .out())
                .startsWith("MATCH:");
    }

    @Test
    void aMissingMemoryFileAndAnEarlyEndAreRefused() {
        LeakyDesign design = new LeakyDesign(folder);
        assertThat(design.verify("reg [7:0] t [0:1]; initial $readmemh(\"gone.hex\", t); wire [7:0] TH = t[0];"
                                + LeakyDesign.UPDATE)
                        .expect(2)
                        .err())
                .contains("gone.hex");
        assertThat(design.verify(
                                "wire [7:0] TH = 200; initial begin #900 $display(\"PASS: 200 rows match\"); $finish; end "
                                        + LeakyDesign.UPDATE)
                        .expect(2)
                        .err())
                .contains("before the bench was done");
    }

    @Test
    void theKeptFolderHasTheProofsDoubt() {
        Path out = folder.resolve("out");
        new LeakyDesign(folder)
                .verify(
                        "reg off = 0; always @(posedge clk) off <= off; wire [7:0] TH = off ? 0 : 200;"
                                + LeakyDesign.UPDATE,
                        "--prove",
                        "--out",
                        out)
                .expect(0);
        assertThat(Benches.make(out, "icarus").expect(0).out())
                .contains("PASS IN PART (it needs the initial value of off");
    }
}
