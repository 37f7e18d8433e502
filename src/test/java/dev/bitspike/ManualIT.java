package dev.bitspike;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.Shell;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual is run: each page's sh blocks in order in an empty folder, where they must print its console blocks, and the manual's Java against the library's jar. */
class ManualIT {
    /** The commands that show a failure, which they must end in. */
    private static final Pattern FAILING =
            Pattern.compile("(?m)^(.* verify .*/lif\\.v .*|.* --diagnose|.*mine\\.v .*ANSWERS.*|.*acc_bits=15 .*)$");

    @TempDir
    Path folder;

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    static List<Path> pagesWithCommands() throws IOException {
        return pages().stream().filter(page -> !blocks(page, "sh").isEmpty()).toList();
    }

    private static List<String> blocks(Path page, String language) {
        return Pattern.compile("(?sm)^```" + language + "\n(.*?)^```")
                .matcher(TextFile.read(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void itsCommandsWork(Path page) throws IOException {
        // The build that is running this test stands in for the README's own.
        String script = String.join("\n", blocks(page, "sh")).replaceAll("(?m)^mvn [^&\n]*(&& )?", "");
        script = FAILING.matcher(script).replaceAll("if $0; then exit 9; fi");
        for (String tool : List.of("iverilog", "verilator", "ghdl")) {
            if (tool.equals("iverilog") ? script.contains("make ") : script.contains(tool)) {
                Needs.tool(tool);
            }
        }
        if (script.contains("verify ")) {
            Needs.tool("iverilog");
            Needs.tool("yosys");
        }
        Files.createSymbolicLink(folder.resolve("docs"), Path.of("docs").toAbsolutePath());
        Path built = Files.createDirectory(folder.resolve("target"));
        Path program = Files.writeString(
                built.resolve("bitspike"),
                "#!/bin/sh\nexec "
                        + Shell.word(Path.of("target/bitspike").toAbsolutePath().toString()) + " \"$@\"\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
        ProcessBuilder shell = new ProcessBuilder("sh", "-exc", script).directory(folder.toFile());
        shell.environment().merge("PATH", built.toString(), (old, first) -> first + File.pathSeparator + old);
        String printed = Exit.of(shell).expect(0).out();
        blocks(page, "console").stream()
                .flatMap(String::lines)
                .filter(line -> !line.strip().equals("..."))
                .forEach(line -> assertThat(printed).contains(line.strip()));
    }

    @ParameterizedTest
    @CsvSource({
        "tutorial-rtl.md, verilog, lif.v",
        "tutorial-rtl.md, yaml, neuron.yaml",
        "tutorial-neuron.md, yaml, cell.yaml"
    })
    void aTutorialShowsTheFileThatItRuns(String page, String language, String file) {
        assertThat(blocks(Path.of("docs", page), language))
                .containsExactly(TextFile.read(Path.of("docs/examples", file)));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void itsLinksLeadSomewhere(Path page) {
        Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)")
                .matcher(TextFile.read(page))
                .results()
                .forEach(link -> {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).exists();
                    if (link.group(2) != null) {
                        assertThat(TextFile.read(target)
                                        .lines()
                                        .filter(line -> line.startsWith("#"))
                                        .map(line -> line.toLowerCase(Locale.ROOT)
                                                .replaceAll("^#+ |[^\\w -]", "")
                                                .replace(' ', '-')))
                                .as(link.group())
                                .contains(link.group(2));
                    }
                });
    }

    @Test
    void theReadmesProgramCompilesAndRuns() {
        Path source = new Scratch(folder)
                .write("Demo.java", blocks(Path.of("README.md"), "java").get(0));
        Exit exit = Exit.of(
                        folder,
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .expect(0);
        // By hand: 100 << 6 arrives at once, and passes the threshold of 50 << 6.
        assertThat(exit.out()).startsWith("u = 6400.0, fired: [0]");
    }

    @Test
    void theCocotbTestPassesTheMendedDesignAndFailsTheOther() {
        Needs.tool("iverilog");
        Scratch scratch = new Scratch(folder);
        scratch.write(
                "test_lif.py", blocks(Path.of("docs/tutorial-rtl.md"), "python").get(0));
        Cli.run("rule", "docs/examples/neuron.yaml", "--as", "python", "--out", folder.resolve("neuron.py"))
                .expect(0);
        String design = TextFile.read(Path.of("docs/examples/lif.v"));
        ProcessBuilder python =
                Needs.conda(new ProcessBuilder("env", "python3", "test_lif.py", "lif.v").directory(folder.toFile()));
        scratch.write("lif.v", design.replace("wire [7:0] x", "wire [8:0] x"));
        assertThat(Exit.of(python).expect(0).out()).contains("PASS=1");
        scratch.write("lif.v", design);
        assertThat(Exit.of(python).expect(1).out()).contains("FAIL=1");
    }
}
