package dev.bitspike.internal.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
    @TempDir
    Path folder;

    private void write(Consumer<Folder> files) {
        try (Outputs outputs = new Outputs()) {
            files.accept(outputs.folder(folder.resolve("out")));
            outputs.commit();
        }
    }

    @Test
    void nothingAppearsWithoutACommit() {
        Scratch scratch = new Scratch(folder);
        scratch.write("kept.csv", "earlier");
        try (Outputs outputs = new Outputs()) {
            outputs.write(scratch.path("kept.csv"), "later");
            outputs.folder(scratch.path("new/deep")).sub("inner").write("a.txt", "a");
        }
        assertThat(scratch.names()).containsExactly("kept.csv");
        assertThat(scratch.read("kept.csv")).isEqualTo("earlier");
    }

    @Test
    void aFailedCommitPutsBackWhatItReplaced() {
        Scratch scratch = new Scratch(folder);
        scratch.write("first.txt", "earlier");
        try (Outputs outputs = new Outputs()) {
            outputs.write(scratch.path("first.txt"), "later");
            outputs.write(scratch.path("second.txt"), "later");
            scratch.write("second.txt/in-the-way", "");
            assertThatThrownBy(outputs::commit).isInstanceOf(UncheckedIOException.class);
        }
        assertThat(scratch.read("first.txt")).isEqualTo("earlier");
        assertThat(scratch.names()).containsExactly("first.txt", "second.txt", "second.txt/in-the-way");
    }

    @Test
    void aFolderLosesOnlyOurOwnUneditedFiles() {
        Scratch scratch = new Scratch(folder);
        write(out ->
                List.of("replaced", "stale", "stale-but-edited", "adapter").forEach(name -> out.write(name, "first")));
        List.of("theirs", "stale-but-edited", "adapter").forEach(name -> scratch.write("out/" + name, "the user's"));
        for (int again = 0; again < 2; again++) {
            write(out -> {
                out.write("replaced", "second");
                out.offer("adapter", "second");
            });
        }
        assertThat(scratch.names())
                .containsExactly(
                        "out",
                        "out/.bitspike-files",
                        "out/adapter",
                        "out/replaced",
                        "out/stale-but-edited",
                        "out/theirs");
        assertThat(List.of(scratch.read("out/adapter"), scratch.read("out/replaced")))
                .containsExactly("the user's", "second");
        assertThatThrownBy(() -> write(out -> out.write("theirs", "ours")))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("did not write it");
    }

    @Test
    void aLedgerCannotReachOutsideItsFolder() {
        Scratch scratch = new Scratch(folder);
        scratch.write("outside", "");
        scratch.write("out/.bitspike-files", "00000000 ../outside\n");
        write(out -> out.write("a", "a"));
        assertThat(scratch.path("outside")).exists();
    }

    @Test
    void anOutputNeverReplacesAnInputAndKeepsALink() throws IOException {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write("model.yaml", Examples.text("network"));
        Cli.refuses(List.of("run", model, "--trace", model), "already reads");
        Cli.refuses(
                List.of("run", model, "--trace", scratch.path("a.csv"), "--spikes", scratch.path("a.csv")),
                "already writes");
        Cli.refuses(List.of("run", model, "--trace", model.resolve("inside.csv")), "cannot be written");
        Path link = Files.createSymbolicLink(scratch.path("link.csv"), scratch.write("real.csv", ""));
        Cli.run("run", model, "--spikes", link).expect(0);
        assertThat(link).isSymbolicLink();
        assertThat(scratch.read("real.csv")).startsWith("step,population,neuron\n");
    }

    @Test
    void anEditedFileIsSavedBesideItsReplacement() {
        Scratch scratch = new Scratch(folder);
        List<Object> quantize = List.of("quantize", "example:lif", "--out", scratch.path("out"));
        Cli.run(quantize.toArray()).expect(0);
        String ours = scratch.read("out/model.yaml");
        for (String copy : List.of("out/model.yaml.edited", "out/model.yaml.edited-2")) {
            scratch.write("out/model.yaml", ours + "# " + copy);
            assertThat(Cli.run(quantize.toArray()).expect(0).err())
                    .contains("Your edited version is now " + scratch.path(copy));
            assertThat(List.of(scratch.read("out/model.yaml"), scratch.read(copy)))
                    .containsExactly(ours, ours + "# " + copy);
        }
        assertThat(Cli.run(quantize.toArray()).expect(0).err()).doesNotContain("edited");
        assertThat(scratch.read("out/model.yaml.edited")).endsWith(".edited");
    }

    @Test
    void theFilesThatAModelNamesAreInputsToo() {
        Scratch scratch = new Scratch(folder);
        Path weights = scratch.write("w.csv", "2\n");
        Path model = scratch.write(
                "model.yaml",
                "steps: 2\npopulations: {a: {size: 1, registers: {vth_mant: 1}}}\nconnections: [{from: a, to: a, weights: w.csv}]");
        Cli.refuses(List.of("run", model, "--trace", weights), "already reads");
        Cli.refuses(List.of("profile", model, "--json", weights), "already reads");
        Cli.refuses(
                List.of(
                        "check",
                        "--vectors",
                        scratch.write("v.csv", "vth_mant,spike\n1,0\n"),
                        "--arithmetic",
                        scratch.write("a.yaml", "base: lava"),
                        "--json",
                        scratch.path("a.yaml")),
                "already reads");
        assertThat(weights).hasContent("2\n");
    }

    @Test
    void aModelInsideItsOwnOutputFolderIsNotRemovedAsStale() {
        Path out = folder.resolve("out");
        Cli.run("quantize", "example:lif", "--out", out).expect(0);
        Cli.run("export", out.resolve("model.yaml"), "--steps", 2, "--no-directed", "--out", out)
                .expect(0);
        assertThat(out.resolve("model.yaml")).exists();
    }

    @Test
    void aFileThatIsDiscardedWhileWrittenSaysThatItWasStopped() {
        OutputStream file;
        try (Outputs outputs = new Outputs()) {
            file = outputs.file(folder.resolve("t.csv"));
        }
        assertThatThrownBy(() -> file.write(0)).hasMessageMatching("stopped before .*t.csv was written");
    }
}
