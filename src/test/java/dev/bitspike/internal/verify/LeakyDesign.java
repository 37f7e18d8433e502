package dev.bitspike.internal.verify;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** A small neuron and its rule, for tests that change one thing in it. */
public record LeakyDesign(Path folder) {
    private static final String RULE = """
            inputs: {current: u8}
            constants: {threshold: 200}
            state: {v: u8}
            step: |
              x = v - (v >> 3) + current
              spike = x >= threshold
              v' = spike ? 0 : x
            """;

    /** Short sequences never make {@code rare} true. */
    private static final String HEAD = """
            module lif (input clk, rst_n, input [7:0] current, output reg [7:0] v, output reg spike);
              wire [8:0] x = v - (v >> 3) + current;
              wire rare = v == 33 && current == 77;
            """;

    /** {@code TH} is the threshold, which the body declares. */
    public static final String UPDATE =
            "always @(posedge clk) if (!rst_n) {v, spike} <= 0; else begin spike <= x >= TH; v <= x >= TH ? 0 : x; end";

    /** In the body, which starts on line 4, a backslash and an n end a line. */
    public Exit verify(String body, Object... options) {
        return verifyWhole(HEAD + body.replace("\\n", "\n") + "\nendmodule\n", options);
    }

    public Exit verifyWhole(String source, Object... options) {
        Needs.tool("iverilog");
        if (Arrays.asList(options).contains("--prove")) {
            Needs.tool("yosys");
        }
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                        Stream.of(
                                "verify",
                                "--rule",
                                scratch.write("rule.yaml", RULE),
                                scratch.write("lif.v", source),
                                "--top",
                                "lif",
                                "--rows",
                                200,
                                "--json",
                                folder.resolve("result.json")),
                        Arrays.stream(options))
                .toArray());
    }

    public JsonNode result() {
        return new Exit(0, new Scratch(folder).read("result.json"), "").json();
    }
}
