package dev.bitspike.internal.hdl.emit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Netlist;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs a rule's Python and C models, which must give the outputs that the steps hold. */
public final class GoldenModels {
    private GoldenModels() {}

    static void write(Netlist rule, Path folder) {
        Scratch scratch = new Scratch(folder);
        Path file = scratch.write("r.yaml", RuleWriter.text(rule.rule()));
        Map.of("python", "model.py", "c", "model.c", "dpi", "model.svh")
                .forEach((form, name) -> Cli.run("rule", file, "--as", form, "--out", folder.resolve(name))
                        .expect(0));
    }

    static String joined(long[] step, IntStream slots, String separator, String form) {
        return slots.mapToObj(slot -> form.replace("%", Long.toString(step[slot])))
                .collect(Collectors.joining(separator));
    }

    static List<String> expected(Netlist rule, List<long[]> steps) {
        return steps.stream()
                .map(step -> joined(step, rule.outputs().stream().mapToInt(Netlist.Output::slot), " ", "%"))
                .toList();
    }

    public static void assertPython(Netlist rule, List<long[]> steps, Path folder) {
        write(rule, folder);
        String names = rule.rule().ports().stream()
                .map(port -> "'" + port.name() + "'")
                .collect(Collectors.joining(", ", "[", "]"));
        new Scratch(folder)
                .write(
                        "test.py",
                        "import model\n"
                                + steps.stream()
                                        .map(step -> "print(*model.Neuron().step(**dict(zip(" + names + ", ["
                                                + joined(step, IntStream.range(0, rule.ports()), ", ", "%")
                                                + "]))).values())\n")
                                        .collect(Collectors.joining()));
        assertThat(Exit.of(folder, Needs.tool("python3").toString(), "test.py")
                        .expect(0)
                        .out()
                        .lines())
                .isEqualTo(expected(rule, steps));
    }

    /** The sanitizer stops it at any behaviour that C leaves undefined. */
    public static void assertC(Netlist rule, List<long[]> steps, Path folder) {
        write(rule, folder);
        int outputs = rule.outputs().size();
        String pointers =
                IntStream.range(0, outputs).mapToObj(k -> "out + " + k).collect(Collectors.joining(", "));
        new Scratch(folder)
                .write(
                        "test.c",
                        "#include <stdio.h>\n#include \"model.c\"\nlong long out[" + outputs + "];\n"
                                + "void show(int status) { for (int k = 0; k < " + outputs
                                + "; k++) printf(k ? \" %lld\" : \"%lld\", out[k] + status); puts(\"\"); }\nint main(void) {\n"
                                + steps.stream()
                                        .map(step -> "show(bitspike_step("
                                                + joined(step, IntStream.range(0, rule.ports()), ", ", "%LL") + ", "
                                                + pointers + "));\n")
                                        .collect(Collectors.joining())
                                + "}\n");
        Exit.of(
                        folder,
                        Needs.tool("gcc").toString(),
                        "-std=c99",
                        "-pedantic",
                        "-Werror=unused",
                        "-fsanitize=undefined",
                        "-fno-sanitize-recover",
                        "-o",
                        "test",
                        "test.c")
                .expect(0);
        assertThat(Exit.of(folder, folder.resolve("test").toString())
                        .expect(0)
                        .out()
                        .lines())
                .isEqualTo(expected(rule, steps));
    }
}
