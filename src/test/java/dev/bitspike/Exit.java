package dev.bitspike;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** How a command ended. */
public record Exit(int status, String out, String err) {
    /** Runs a program in a folder, for at most five minutes. */
    public static Exit of(Path folder, String... command) {
        return of(new ProcessBuilder(command).directory(folder.toFile()));
    }

    public static Exit of(ProcessBuilder builder) {
        Needs.refuseInQuickTier(builder.command().get(0));
        try {
            Path out = Files.createTempFile("bitspike-out", ".txt");
            Path err = Files.createTempFile("bitspike-err", ".txt");
            Process process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                process.getOutputStream().close();
                if (!process.waitFor(5, TimeUnit.MINUTES)) {
                    throw new AssertionError("still running: " + builder.command());
                }
                return new Exit(
                        process.exitValue(),
                        new String(Files.readAllBytes(out), UTF_8),
                        new String(Files.readAllBytes(err), UTF_8));
            } finally {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Fails, with all that was printed, unless the status is this. */
    public Exit expect(int expected) {
        assertThat(status).as("exit status; it printed:%n%s%s", out, err).isEqualTo(expected);
        return this;
    }

    /** Standard output, after {@code --json -}. */
    public JsonNode json() {
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new AssertionError(out, e);
        }
    }
}
