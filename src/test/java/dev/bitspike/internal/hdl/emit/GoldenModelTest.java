package dev.bitspike.internal.hdl.emit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.RandomRule;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The Python and C models give the evaluator's values. */
@Slow
class GoldenModelTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, 10);
    }

    private static Netlist rule(int seed) {
        return RuleReader.parse(
                "r.yaml", new RandomRule(seed, 1 + seed % 6, List.of(4, 20, 61).get(seed % 3)).text());
    }

    private static List<long[]> steps(Netlist rule) {
        return Benches.steps(UnitUnderTest.of(rule), 0).limit(150).toList();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void pythonAndC(int seed) {
        Netlist rule = rule(seed);
        GoldenModels.assertPython(rule, steps(rule), folder);
        GoldenModels.assertC(rule, steps(rule), folder);
    }

    @Test
    void thePythonNeuronKeepsItsStateAndRefusesWhatDoesNotFit() {
        Cli.run("rule", "subtract", "--as", "python", "--out", folder.resolve("model.py"))
                .expect(0);
        Exit exit = Exit.of(
                folder,
                Needs.tool("python3").toString(),
                "-c",
                "import model\nn = model.Neuron()\nprint(n.step(input=800), n.step(input=800))\nn.step(input=2048)");
        assertThat(exit.expect(1).out()).isEqualTo("{'v': 800, 'spike': 0} {'v': 550, 'spike': 1}\n");
        assertThat(exit.err()).contains("input is 2048, which is outside -2048..2047");
    }

    @Test
    void systemVerilogCallsTheCThroughDpi() {
        Netlist rule = rule(2);
        GoldenModels.write(rule, folder);
        String outputs = IntStream.range(0, rule.outputs().size())
                .mapToObj(k -> "out" + k)
                .collect(Collectors.joining(", "));
        new Scratch(folder)
                .write(
                        "test.sv",
                        "module test;\n`include \"model.svh\"\nlongint " + outputs + ";\ninitial begin\n"
                                + steps(rule).stream()
                                        .map(step -> "if (bitspike_step("
                                                + GoldenModels.joined(
                                                                step, IntStream.range(0, rule.ports()), ", ", "64'sd%")
                                                        .replace("64'sd-", "-64'sd")
                                                + ", " + outputs + ") == 0) $display(\""
                                                + "%0d "
                                                        .repeat(rule.outputs().size())
                                                        .strip() + "\", " + outputs + ");\n")
                                        .collect(Collectors.joining())
                                + "$finish;\nend\nendmodule\n");
        Exit.of(
                        folder,
                        Needs.tool("verilator").toString(),
                        "--binary",
                        "-j",
                        "0",
                        "-MAKEFLAGS",
                        "OPT_GLOBAL=-O0 OPT_FAST=-O0",
                        "test.sv",
                        "model.c")
                .expect(0);
        assertThat(Exit.of(folder, folder.resolve("obj_dir/Vtest").toString())
                        .expect(0)
                        .out()
                        .lines()
                        .filter(line -> !line.contains("$finish")))
                .isEqualTo(GoldenModels.expected(rule, steps(rule)));
    }
}
