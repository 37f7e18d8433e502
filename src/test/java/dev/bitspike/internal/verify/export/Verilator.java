package dev.bitspike.internal.verify.export;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compiling Verilator's own library takes most of a build, so the tests share one folder and compile it once. */
final class Verilator {
    private static final Path BUILD = Path.of(
            System.getProperty("java.io.tmpdir"),
            "bitspike-verilator-" + ProcessHandle.current().pid());

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            Stream.of(Objects.requireNonNullElse(BUILD.toFile().listFiles(), new File[0]))
                    .forEach(File::delete);
            BUILD.toFile().delete();
        }));
    }

    private Verilator() {}

    /** The variables for make, with those that share the folder if the simulator is Verilator. */
    static String[] variables(String simulator, String... others) {
        String built = Stream.of("verilated.o", "verilated_timing.o", "verilated_threads.o")
                .filter(name -> Files.exists(BUILD.resolve(name)))
                .map(name -> " --old-file=" + name)
                .collect(Collectors.joining());
        Stream<String> shared = simulator.equals("verilator")
                ? Stream.of("BUILD=" + BUILD, "FLAGS=-MAKEFLAGS 'OPT_FAST=-O0" + built + "'")
                : Stream.empty();
        return Stream.concat(shared, Stream.of(others)).toArray(String[]::new);
    }
}
