package dev.bitspike.internal.rtlcore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Slow;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.sim.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What make says that it tested. */
@Slow
class CoreMakefileTest {
    private static final String REFERENCE = "Bitspike's own reference core";
    private static final String PARTS =
            " bitspike_queue.v bitspike_sums.v bitspike_ram.v bitspike_rom.v bitspike_neuron.v bitspike_decay.v bitspike_fit.v";
    private static final Run RUN = Run.of(
            ModelSource.ofText("one.yaml", "populations: {n: {size: 1, registers: {vth_mant: 1, bias_mant: 30}}}")
                    .network(),
            9);

    @TempDir
    Path folder;

    private ExportedCore core;

    @BeforeEach
    void export() {
        core = ExportedCore.of(RUN, CoreDesign.DEFAULT, folder.resolve("it's a core"));
    }

    /** The last line, which must be the only one that starts with PASS. */
    private static String verdict(Exit exit) {
        List<String> lines = exit.expect(0).out().lines().toList();
        assertThat(lines.stream().filter(line -> line.startsWith("PASS"))).containsExactly(lines.get(lines.size() - 1));
        return lines.get(lines.size() - 1);
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(core.folder().resolve(name), text);
    }

    @Test
    void simComesFromTheEnvironmentUnlessTheCommandGivesIt() {
        assertThat(core.makeWith(Map.of("SIM", "ghdl")).expect(2).err()).contains("no VHDL bench");
        assertThat(core.makeWith(Map.of("SIM", "verilator"), "-n").expect(0).out())
                .contains("verilator --binary")
                .doesNotContain("iverilog");
        assertThat(core.makeWith(Map.of("SIM", "ghdl"), "-n", "SIM=icarus")
                        .expect(0)
                        .out())
                .contains("iverilog");
    }

    @Test
    void theReferenceIsNamedEvenAsACopyOrBesideUnusedSources() throws IOException {
        assertThat(verdict(core.makeOnce())).endsWith("Design: " + REFERENCE + ", NOT a design of yours.");
        write("copy.v", core.read("bitspike_core.v"));
        assertThat(verdict(core.makeOnce("SOURCES=./copy.v" + PARTS))).contains(REFERENCE);
        write("mine.v", "module mine; endmodule\n");
        assertThat(verdict(core.makeOnce("SOURCES=mine.v bitspike_*.v"))).contains(REFERENCE, "beside mine.v");
        write("core_dut.v", core.read("core_dut.v") + "// edited\n");
        export();
        assertThat(verdict(core.makeOnce())).contains(REFERENCE, "beside core_dut.v");
    }

    @Test
    void theUsersFilesAreNamed() throws IOException {
        assertThat(verdict(core.with("bitspike_sums.v", text -> text + "// edited\n", core::makeOnce)))
                .contains("Design: bitspike_sums.v.");
        write("my $core.v", core.read("bitspike_core.v").replace("module bitspike_core", "module mine"));
        write("top.v", core.read("core_dut.v").replace("  bitspike_core #", "  mine #"));
        assertThat(verdict(core.makeOnce("DESIGN=top.v 'my $$core.v' bitspike_*.v")))
                .contains("Design: top.v my $core.v.")
                .doesNotContain(REFERENCE);
        assertThat(verdict(core.makeOnce("SOURCES=", "FLAGS=-y ."))).contains("the files that FLAGS adds");
    }

    @Test
    void aPartialRunSaysWhatItLeftOut() {
        assertThat(verdict(core.makeOnce("STEPS=2", "CYCLES=0")))
                .startsWith("PASS: 2 of 9 steps")
                .contains("PARTIAL RUN: only the first steps; no cycle counts; no directed model; no back-pressure.");
        assertThat(verdict(core.makeOnce("JITTER=1")))
                .contains("PARTIAL RUN: no directed model; only with back-pressure.");
        assertThat(verdict(core.make("DIRECTED=0"))).contains("PARTIAL RUN: no directed model.");
        // The run with back-pressure must not replace the counts: five cycles a step.
        assertThat(core.read("cycles.csv").lines().skip(1)).hasSize(9).allMatch(row -> row.matches("\\d,5,.*"));
    }

    @Test
    void aRunThatComparedNothingIsNoPass() {
        for (String setting : List.of("STEPS=0", "STEPS=none", "JITTER=")) {
            assertThat(core.make(setting).expect(2).out()).as(setting).doesNotContain("PASS");
        }
        Exit boast = core.with(
                "core_dut.v",
                text -> text.replace("endmodule", "initial begin $display(\"PASS\"); $finish; end endmodule"),
                core::make);
        assertThat(boast.expect(2).out()).contains("ended before").doesNotContain("PASS");
    }

    @Test
    void plainMakeRunsEverythingWithRelativePathsAndLeavesNothingBehind() throws IOException {
        Path rtl = Files.createDirectory(folder.resolve("rtl"));
        Files.writeString(rtl.resolve("mine.vh"), core.read("bitspike_core.v"));
        Files.writeString(rtl.resolve("mine.v"), "`include \"mine.vh\"\n");
        Exit exit = core.make("SOURCES=../rtl/mine.v" + PARTS, "FLAGS=-I../rtl");
        assertThat(verdict(exit))
                .contains("PASS: 9 of 9 steps", "The directed model and back-pressure pass too", "../rtl/mine.v")
                .doesNotContain("PARTIAL");
        assertThat(exit.out())
                .contains(
                        "your model, JITTER=1: 9 of 9",
                        "directed model, JITTER=0: 75 of 75",
                        "directed model, JITTER=1: 75 of 75");
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left).containsExactlyInAnyOrder(rtl, core.folder());
        }
    }
}
