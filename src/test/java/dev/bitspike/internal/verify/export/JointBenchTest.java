package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One make runs a model's vectors and the directed ones, and says whose design passed. */
@Slow
class JointBenchTest {
    private static final String REFERENCE = "Bitspike's own reference RTL, NOT a design of yours";

    @TempDir
    Path folder;

    private Exit export(String model, String... options) {
        return Cli.run(Stream.concat(
                                Stream.of("export", model, "--steps", 20, "--core", "none", "--out", folder),
                                Stream.of(options))
                        .toArray())
                .expect(0);
    }

    private String verdict(String simulator, String... variables) {
        List<String> passes = Benches.make(folder, simulator, variables)
                .expect(0)
                .out()
                .lines()
                .filter(line -> line.startsWith("PASS"))
                .toList();
        assertThat(passes).hasSize(1);
        return passes.get(0);
    }

    @ParameterizedTest
    @CsvSource({"icarus, rtl/bitspike_neuron.v", "ghdl, rtl/bitspike_neuron.vhd"})
    void aMistakeThatTheRunMissesFails(String simulator, String file) throws IOException {
        JsonNode set = export("example:network", "--json", "-").json().at("/sets/neuron");
        assertThat(set.at("/mutation/killed").asInt())
                .isLessThan(set.at("/mutation/total").asInt());
        assertThat(set.at("/joint/mutation/killed")).isEqualTo(set.at("/mutation/total"));
        assertThat(verdict(simulator)).startsWith("PASS: 2464 rows match");
        Benches.withEdit(folder.resolve(file), text -> text.replace("x > threshold", "x >= threshold"), () -> {
            Benches.fails(Benches.make(folder, simulator), "FAIL: unit/vectors.hex. Design: " + file);
            assertThat(verdict(simulator, "SET=.")).contains("1440 rows", "The vectors in unit/ are not run");
        });
    }

    @Test
    void anExtensionsBenchTestsThePlainStepToo() throws IOException {
        export("example:adapting");
        assertThat(verdict("icarus")).startsWith("PASS: 1044 rows match");
        Benches.withEdit(
                folder.resolve("extension/adapter.v"),
                text -> text.replace(".bias_exp_i(bias_exp_i)", ".bias_exp_i(bias_exp_i == 3'd7 ? 3'd6 : bias_exp_i)"),
                () -> Benches.fails(Benches.make(folder, "icarus"), "unit/vectors.hex"));
    }

    @Test
    void aDesignThatLacksARegisterPassesOnceItIsFixed() throws IOException {
        export("example:network", "--fix", "reset=value");
        Benches.withEdit(
                folder.resolve("adapter.v"),
                text -> text.replace(".reset_i(reset_i)", ".reset_i(2'd0)"),
                () -> Benches.passes(Benches.make(folder, "icarus")));
    }

    @Test
    void aPassNamesTheDesign() throws IOException {
        Benches.smallSet(Benches.neuron(Arithmetic.LOIHI), 10, folder);
        Scratch scratch = new Scratch(folder);
        assertThat(List.of(verdict("icarus"), verdict("ghdl"))).allMatch(line -> line.endsWith(REFERENCE + "."));
        scratch.write("mine.v", scratch.read("rtl/bitspike_neuron.v") + "// mine\n");
        assertThat(verdict("icarus", "SOURCES=mine.v rtl/bitspike_decay.v rtl/bitspike_fit.v"))
                .endsWith("Design: mine.v.");
        scratch.write("unused.v", "module unused; endmodule\n");
        assertThat(verdict("icarus", "SOURCES=unused.v $(wildcard rtl/*.v)")).contains(REFERENCE, "beside unused.v");
    }

    @ParameterizedTest
    @CsvSource({"icarus, adapter.vhd, ghdl", "icarus, rtl/bitspike_neuron.vhd, ghdl", "ghdl, adapter.v, icarus"})
    void anEditInTheOtherLanguageIsRefused(String simulator, String file, String remedy) throws IOException {
        Benches.smallSet(Benches.neuron(Arithmetic.LOIHI), 10, folder);
        Benches.withEdit(
                folder.resolve(file),
                text -> text + "broken",
                () -> Benches.fails(Benches.make(folder, simulator), "you edited " + file + ".*Use SIM=" + remedy));
    }
}
