package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.cli.Cli;
import java.util.stream.Collectors;
import dev.bitspike.Exit;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.provider.MethodSource;
import dev.bitspike.Needs;
import dev.bitspike.internal.rule.Netlist;
import org.junit.jupiter.params.ParameterizedTest;
import java.nio.file.Path;
import dev.bitspike.RandomRule;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.Scratch;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import static org.assertj.core.api.Assertions.assertThat;
/** The Python and C models give the evaluator's values. */
class GoldenModelTest {
    @TempDir Path folder;

    static IntStream seeds() { return IntStream.range(0, 10); }

    private Netlist rule(int seed) {
        Netlist rule = RuleReader.parse("r.yaml", new RandomRule(seed, 1 + seed % 6, List.of(4, 20, 61).get(seed % 3)).text());
        Scratch scratch = new Scratch(folder);
        Path file = scratch.write("r.yaml", RuleWriter.text(rule.rule()));
        Map.of("python", "model.py", "c", "model.c", "dpi", "model.svh").forEach((form, name) -> Cli.run("rule", file, "--as", form, "--out", folder.resolve(name)).expect(0));
        return rule;
    }

    private static List<long[]> steps(Netlist rule) { return Benches.steps(UnitUnderTest.of(rule), 0).limit(150).toList(); }

    private static String joined(long[] step, IntStream slots, String separator, String form) {
        return slots.mapToObj(slot -> form.replace("%", Long.toString(step[slot]))).collect(Collectors.joining(separator));
    }

    private static List<String> expected(Netlist rule) { return steps(rule).stream().map(step -> joined(step, rule.outputs().stream().mapToInt(Netlist.Output::slot), " ", "%")).toList(); }

    @ParameterizedTest
    @MethodSource("seeds")
    void python(int seed) {
        Netlist rule = rule(seed);
        String names = rule.rule().ports().stream().map(port -> "'" + port.name() + "'").collect(Collectors.joining(", ", "[", "]"));
        new Scratch(folder).write("test.py", "import model\n" + steps(rule).stream()
                .map(step -> "print(*model.Neuron().step(**dict(zip(" + names + ", [" + joined(step, IntStream.range(0, rule.ports()), ", ", "%") + "]))).values())\n").collect(Collectors.joining()));
        assertThat(Exit.of(folder, Needs.tool("python3").toString(), "test.py").expect(0).out().lines()).isEqualTo(expected(rule));
    }

    @Test
    void thePythonNeuronKeepsItsStateAndRefusesWhatDoesNotFit() {
        Cli.run("rule", "subtract", "--as", "python", "--out", folder.resolve("model.py")).expect(0);
        Exit exit = Exit.of(folder, Needs.tool("python3").toString(), "-c", "import model\nn = model.Neuron()\nprint(n.step(input=800), n.step(input=800))\nn.step(input=2048)");
        assertThat(exit.expect(1).out()).isEqualTo("{'v': 800, 'spike': 0} {'v': 550, 'spike': 1}\n");
        assertThat(exit.err()).contains("input is 2048, which is outside -2048..2047");
    }

    /** The sanitizer stops it at any behaviour that C leaves undefined. */
    @ParameterizedTest
    @MethodSource("seeds")
    void c(int seed) {
        Netlist rule = rule(seed);
        int outputs = rule.outputs().size();
        String pointers = IntStream.range(0, outputs).mapToObj(k -> "out + " + k).collect(Collectors.joining(", "));
        new Scratch(folder).write("test.c", "#include <stdio.h>\n#include \"model.c\"\nlong long out[" + outputs + "];\n"
                + "void show(int status) { for (int k = 0; k < " + outputs + "; k++) printf(k ? \" %lld\" : \"%lld\", out[k] + status); puts(\"\"); }\nint main(void) {\n"
                + steps(rule).stream().map(step -> "show(bitspike_step(" + joined(step, IntStream.range(0, rule.ports()), ", ", "%LL") + ", " + pointers + "));\n").collect(Collectors.joining()) + "}\n");
        Exit.of(folder, Needs.tool("gcc").toString(), "-std=c99", "-pedantic", "-Werror=unused", "-fsanitize=undefined", "-fno-sanitize-recover", "-o", "test", "test.c").expect(0);
        assertThat(Exit.of(folder, folder.resolve("test").toString()).expect(0).out().lines()).isEqualTo(expected(rule));
    }

    @Test
    void systemVerilogCallsTheCThroughDpi() {
        Netlist rule = rule(2);
        String outputs = IntStream.range(0, rule.outputs().size()).mapToObj(k -> "out" + k).collect(Collectors.joining(", "));
        new Scratch(folder).write("test.sv", "module test;\n`include \"model.svh\"\nlongint " + outputs + ";\ninitial begin\n"
                + steps(rule).stream().map(step -> "if (bitspike_step(" + joined(step, IntStream.range(0, rule.ports()), ", ", "64'sd%").replace("64'sd-", "-64'sd") + ", " + outputs + ") == 0) $display(\""
                        + "%0d ".repeat(rule.outputs().size()).strip() + "\", " + outputs + ");\n").collect(Collectors.joining())
                + "$finish;\nend\nendmodule\n");
        Exit.of(folder, Needs.tool("verilator").toString(), "--binary", "-j", "0", "-MAKEFLAGS", "OPT_GLOBAL=-O0 OPT_FAST=-O0", "test.sv", "model.c").expect(0);
        assertThat(Exit.of(folder, folder.resolve("obj_dir/Vtest").toString()).expect(0).out().lines().filter(line -> !line.contains("$finish"))).isEqualTo(expected(rule));
    }
}
