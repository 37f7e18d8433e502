package dev.bitspike.internal.rtlcore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** An exported core on disk. */
record ExportedCore(Path folder, CoreExport.CoreResult result) {
    /** One folder for every Verilator build, so that its runtime is compiled once. */
    static final Path BUILD = temporaryFolder();

    private static Path temporaryFolder() {
        try {
            Path made = Files.createTempDirectory("bitspike-core");
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> Exit.of(made.getParent(), "rm", "-rf", made.toString())));
            return made;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The arguments of a run in Verilator. A short run is over sooner than an optimising compiler. */
    static String[] verilator(boolean longRun) {
        return new String[] {
            "SIM=verilator",
            "BUILD=" + BUILD,
            "FLAGS=-MAKEFLAGS --old-file=Vcore_tb.mk" + (longRun ? "" : " -MAKEFLAGS OPT_FAST=-O0")
        };
    }

    static CoreDesign design(int lanes, boolean dense) {
        return new CoreDesign(lanes, dense ? CoreDesign.Storage.DENSE : CoreDesign.Storage.SPARSE, OptionalInt.empty());
    }

    static ExportedCore of(Run run, CoreDesign design, Path folder) {
        return of(run, design, CoreExport.Budget.DEFAULT, folder);
    }

    static ExportedCore of(Run run, CoreDesign design, CoreExport.Budget budget, Path folder) {
        try (Outputs outputs = new Outputs()) {
            CoreExport export = new CoreExport(run, design, budget, outputs.folder(folder));
            Runner.run(run, Engine.FIXED, List.of(export));
            CoreExport.CoreResult result = export.finish();
            outputs.commit();
            return new ExportedCore(folder, result);
        }
    }

    /** One run of the exported model alone, which takes a fraction of the time of a plain make. */
    Exit makeOnce(String... arguments) {
        return make(Stream.concat(Stream.of("DIRECTED=0", "JITTER=0"), Stream.of(arguments))
                .toArray(String[]::new));
    }

    Exit make(String... arguments) {
        return makeWith(Map.of(), arguments);
    }

    Exit makeWith(Map<String, String> environment, String... arguments) {
        List<String> words = List.of(arguments);
        Needs.tool(
                words.contains("synth")
                        ? "yosys"
                        : words.contains("lint") || words.contains("SIM=verilator") ? "verilator" : "iverilog");
        ProcessBuilder make = new ProcessBuilder(
                        Stream.concat(Stream.of(Needs.tool("make").toString()), words.stream())
                                .toList())
                .directory(folder.toFile());
        make.environment().remove("SIM");
        make.environment().putAll(environment);
        return Exit.of(make);
    }

    String read(String name) {
        try {
            return Files.readString(folder.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the action while a file is changed; a change to null removes it. */
    <T> T with(String name, UnaryOperator<String> change, Supplier<T> action) {
        String before = read(name);
        String after = change.apply(before);
        assertThat(after).as("the change to %s", name).isNotEqualTo(before);
        try {
            try {
                if (after == null) {
                    Files.delete(folder.resolve(name));
                } else {
                    Files.writeString(folder.resolve(name), after);
                }
                return action.get();
            } finally {
                Files.writeString(folder.resolve(name), before);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
