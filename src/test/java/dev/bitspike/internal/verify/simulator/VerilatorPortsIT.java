package dev.bitspike.internal.verify.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the built program, since each Verilator is found on a PATH of its own. */
class VerilatorPortsIT {
    private static final String DESIGN = """
            package types;
              typedef struct packed { logic [3:0] a; logic b; } pair_t;
              typedef union packed { logic [2:0] a; logic [2:0] b; } either_t;
              typedef enum logic [1:0] { IDLE, RUN } mode_t;
              typedef logic [7:0] voltage_t;
            endpackage
            module flag (input clk, d, output logic q);
              always_ff @(posedge clk) q <= d;
            endmodule
            module lif #(parameter W = 4) (input clk, rst_n, input [W-1:0] current, input types::pair_t pair, input types::either_t either,
                input types::mode_t mode, input logic [0:1][2:0] grid, output types::voltage_t v, output spike);
              wire [8:0] x = v - (v >> 3) + current;
              wire on = rst_n && {pair, either, mode, grid} == {5'd31, 3'd7, 2'd1, 6'd63};
              always_ff @(posedge clk) v <= on && x < 200 ? x : 0;
              flag fired (clk, on && x >= 200, spike);
            endmodule
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void portsOfPackedTypesAreReadFromXmlAndFromJson(boolean newer) {
        Needs.tool("verilator");
        new Scratch(folder).write("lif.sv", DESIGN);
        UnaryOperator<ProcessBuilder> path =
                command -> newer ? Needs.conda(command.directory(folder.toFile())) : command.directory(folder.toFile());
        List<String> command = new ArrayList<>(List.of(
                Path.of("target/bitspike").toAbsolutePath().toString(),
                "verify",
                "--rule",
                Path.of("docs/examples/neuron.yaml").toAbsolutePath().toString()));
        command.addAll(List.of(
                "lif.sv --top lif --sim verilator --parameter W=8 --tie pair=31 --tie either=7 --tie mode=1 --tie grid=63 --out out"
                        .split(" ", -1)));
        assertThat(Exit.of(path.apply(new ProcessBuilder(command))).expect(0).out())
                .startsWith("MATCH:");
        assertThat(Exit.of(path.apply(new ProcessBuilder("make", "-C", "out")))
                        .expect(0)
                        .out())
                .contains("PASS: 4096 rows match");
    }
}
