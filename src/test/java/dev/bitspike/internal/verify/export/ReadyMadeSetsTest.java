package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The folder rtl-vectors holds what export writes, with the files that the sets share at its top. */
@Slow
class ReadyMadeSetsTest {
    private static final Path ROOT = Path.of("rtl-vectors");
    private static final List<String> SOURCES =
            List.of("README.md", "int16/arithmetic.yaml", "network/model.yaml", "sequence/neuron.yaml");
    private static final Map<String, String> COMMANDS = Map.of(
            "loihi",
            "--unit",
            "lava",
            "--unit --arithmetic lava",
            "int16",
            "--unit --arithmetic rtl-vectors/int16/arithmetic.yaml",
            "network",
            "rtl-vectors/network/model.yaml --core none --no-directed");

    @Test
    void theyAreWhatExportWrites(@TempDir Path folder) throws IOException {
        Map<String, String> expected = new TreeMap<>();
        for (Map.Entry<String, String> set : COMMANDS.entrySet()) {
            Cli.run(Stream.concat(
                                    Stream.of("export", "--out", folder.resolve(set.getKey())),
                                    Stream.of(set.getValue().split(" ", -1)))
                            .toArray())
                    .expect(0);
            Benches.files(folder.resolve(set.getKey())).forEach((name, text) -> {
                boolean shared = name.matches("Makefile|common.mk|reference.cksum|rtl/.*|adapter.*|bitspike_tb.*");
                assertThat(expected.computeIfAbsent(shared ? name : set.getKey() + "/" + name, key -> text))
                        .as(name)
                        .isEqualTo(text);
            });
        }
        // A sequence has other ports, so it keeps a bench of its own.
        Cli.run(
                        "export",
                        "--sequence",
                        "--rule",
                        "rtl-vectors/sequence/neuron.yaml",
                        "--out",
                        folder.resolve("sequence"))
                .expect(0);
        Benches.files(folder.resolve("sequence")).forEach((name, text) -> expected.put("sequence/" + name, text));
        if (Boolean.getBoolean("bitspike.regenerate")) {
            for (Map.Entry<String, String> file : expected.entrySet()) {
                Files.createDirectories(ROOT.resolve(file.getKey()).getParent());
                Files.writeString(ROOT.resolve(file.getKey()), file.getValue());
            }
        }
        Map<String, String> committed = Benches.files(ROOT);
        SOURCES.forEach(committed::remove);
        assertThat(committed.keySet()).isEqualTo(expected.keySet());
        assertThat(expected.keySet().stream().filter(name -> !expected.get(name).equals(committed.get(name))))
                .as("stale files; rtl-vectors/README.md says how to write them afresh")
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "ghdl", "verilator"})
    void theSequencePassesInEachSimulator(String simulator) {
        Benches.passes(Benches.make(ROOT.resolve("sequence"), simulator, Verilator.variables(simulator)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"icarus", "ghdl", "verilator"})
    void eachPassesInEachSimulator(String simulator) {
        new TreeSet<>(COMMANDS.keySet())
                .forEach(set ->
                        Benches.passes(Benches.make(ROOT, simulator, Verilator.variables(simulator, "SET=" + set))));
    }

    @Test
    void makeSaysWhatToChoose() {
        assertThat(Benches.make(ROOT, "icarus").expect(2).err()).contains("int16 lava loihi network");
        assertThat(Benches.make(ROOT, "icarus", "SET=loihi", "SIM=other")
                        .expect(2)
                        .err())
                .contains("icarus, verilator or ghdl");
    }
}
