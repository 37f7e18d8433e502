package dev.bitspike;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from the machine. Without it the test skips and says why; in CI it fails instead. Such a test is {@link Slow}. */
public final class Needs {
    private Needs() {}

    /** A file or folder of the conformance cases, such as "core/oxford/network.net". */
    public static Path sharedCase(String name) {
        refuseInQuickTier("the conformance case " + name);
        Path path = Path.of("../shared/cases", name).toAbsolutePath().normalize();
        String reason = "the conformance cases are not beside this checkout";
        Assumptions.assumeTrue(System.getenv("BITSPIKE_WITHOUT_CASES") == null, reason);
        require(Files.exists(path), reason);
        return path;
    }

    /** A program on the PATH. */
    public static Path tool(String name) {
        refuseInQuickTier(name);
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not installed");
        return found.orElseThrow();
    }

    /** Has a command find the programs of the conda environment first. */
    public static ProcessBuilder conda(ProcessBuilder command) {
        refuseInQuickTier("the conda environment");
        String prefix = System.getenv("BITSPIKE_CONDA");
        require(prefix != null, "BITSPIKE_CONDA does not name a conda environment with Verilator and cocotb");
        command.environment().put("PATH", Path.of(prefix, "bin") + File.pathSeparator + System.getenv("PATH"));
        return command;
    }

    /** It fails even where the thing is present, so that the mistake shows on the author's machine. */
    static void refuseInQuickTier(String needed) {
        if (Boolean.getBoolean("bitspike.quick")) {
            throw new AssertionError("This test needs " + needed
                    + ", and mvn test may need nothing but the JDK. Mark the test @Slow, so that mvn verify runs it.");
        }
    }

    private static void require(boolean present, String reason) {
        if (!present && System.getenv("CI") != null) {
            throw new AssertionError(reason + ", and in CI nothing skips");
        }
        Assumptions.assumeTrue(present, reason);
    }
}
