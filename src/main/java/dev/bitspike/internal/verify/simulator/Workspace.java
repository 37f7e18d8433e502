package dev.bitspike.internal.verify.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Parallel;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A temporary folder in which other programs are run. They start without a shell, and end with their children on a timeout, on Ctrl-C and on closing. */
public final class Workspace implements Folder, AutoCloseable {
    /** A design that prints without end must not fill the disk or the heap. */
    private static final int MOST_OUTPUT = 1 << 22;

    /** How a program ended, and all that it printed. */
    public record ToolResult(boolean timedOut, int status, String output) {
        public boolean isOk() {
            return !timedOut && status == 0;
        }
    }

    private final Path root;
    private final Thread onExit = new Thread(this::discard, "bitspike-tools");
    private @Nullable Process running;
    private boolean ended;
    private int freshFiles;

    public Workspace() {
        try {
            root = Files.createTempDirectory("bitspike-verify").toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    public static boolean isInstalled(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> !folder.isEmpty() && Files.isExecutable(Path.of(folder, program)));
    }

    public Path path(String name) {
        return root.resolve(name);
    }

    /** A path that has not been given out before. */
    Path fresh(String name) {
        return path(++freshFiles + "-" + name);
    }

    /** Empty if there is no such file. */
    byte[] read(String name) {
        try {
            return Files.exists(path(name)) ? Files.readAllBytes(path(name)) : new byte[0];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String text(String name) {
        return new String(read(name), UTF_8);
    }

    @Override
    public OutputStream open(String name) {
        try {
            Files.createDirectories(requireNonNull(path(name).getParent()));
            return Files.newOutputStream(path(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ToolResult run(List<String> command, Duration timeout) {
        return run(command, root, timeout);
    }

    public ToolResult run(List<String> command, Path folder, Duration timeout) {
        try {
            Process process =
                    start(new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true));
            process.getOutputStream().close();
            FutureTask<String> output = new FutureTask<>(() -> {
                try (InputStream printed = process.getInputStream()) {
                    return tail(printed);
                }
            });
            Parallel.start(output);
            boolean finished = process.waitFor(Math.max(1, timeout.toMillis()), TimeUnit.MILLISECONDS);
            if (!finished) {
                stop();
                return new ToolResult(true, -1, "");
            }
            return new ToolResult(false, process.exitValue(), Parallel.result(output));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }

    /** The end of a program's output. If there is too much, the start is dropped, since a verdict comes last. */
    private static String tail(InputStream printed) throws IOException {
        String earlier = "";
        String latest = "";
        for (byte[] chunk = printed.readNBytes(MOST_OUTPUT);
                chunk.length > 0;
                chunk = printed.readNBytes(MOST_OUTPUT)) {
            earlier = latest;
            latest = new String(chunk, UTF_8);
        }
        return earlier + latest;
    }

    private synchronized Process start(ProcessBuilder builder) throws IOException {
        if (ended) {
            throw new IOException("stopped before " + builder.command().get(0) + " was run");
        }
        builder.environment().put("TMPDIR", root.toString());
        builder.environment().remove("MAKEFLAGS");
        running = builder.start();
        return running;
    }

    private synchronized void stop() {
        if (running != null) {
            List<ProcessHandle> children = running.descendants().toList();
            running.toHandle().destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private synchronized void discard() {
        ended = true;
        stop();
        try (Stream<Path> all = Files.walk(root)) {
            all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException expected) {
            // What cannot be removed is left to the system's own cleaning of temporary files.
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException expected) {
            // The JVM is already going down, and the hook finds nothing left to do.
        }
    }
}
