package dev.bitspike.internal.formats;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.model.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/**
 * All that one command writes. Files are staged under hidden names beside their targets, and appear only on {@link #commit}; closing without it, or Ctrl-C, leaves everything as it was.
 */
public final class Outputs implements AutoCloseable {
    private final Map<Path, StagedFile> staged = new LinkedHashMap<>();
    private final List<OwnedFolder> folders = new ArrayList<>();
    private final Deque<Path> madeFolders = new ArrayDeque<>();
    private final List<Path> sources = new ArrayList<>();
    private final Thread onExit = new Thread(this::discard, "bitspike-cleanup");
    private boolean hooked;
    private boolean ended;

    /** Names a file that the command reads, so that no output replaces it. */
    public synchronized void protect(Path source) {
        sources.add(resolved(source));
    }

    /** A file that the user named; it is gzipped if its name ends in .gz. The caller closes the stream. */
    public OutputStream file(Path path) {
        try {
            // A pipe or a device cannot be replaced, and holds nothing to lose.
            boolean direct = Files.exists(path)
                    && !Files.isDirectory(path)
                    && (!Files.isRegularFile(path) || path.startsWith("/dev") || path.startsWith("/proc"));
            OutputStream out = direct ? Files.newOutputStream(path, StandardOpenOption.APPEND) : stage(path);
            return path.toString().endsWith(".gz") ? new GZIPOutputStream(out, 1 << 16) : out;
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    public void write(Path path, String text) {
        try (ByteWriter out = new ByteWriter(file(path))) {
            out.text(text);
        }
    }

    /** A folder in which only files that Bitspike wrote earlier are replaced or removed. */
    public synchronized Folder folder(Path path) {
        OwnedFolder folder = new OwnedFolder(path, this);
        folders.add(folder);
        return folder;
    }

    synchronized StagedFile stage(Path path) {
        if (ended) {
            throw new UncheckedIOException(new IOException("stopped before " + path + " was written"));
        }
        if (!hooked) {
            Runtime.getRuntime().addShutdownHook(onExit);
        }
        hooked = true;
        Path target = resolved(path);
        if (Files.isDirectory(target)) {
            throw new BadInput(path + ": this is a folder. Name a file.");
        }
        if (staged.containsKey(target) || sources.contains(target)) {
            throw new BadInput(path + ": this command already " + (sources.contains(target) ? "reads" : "writes")
                    + " that file. Choose another name.");
        }
        try {
            makeFolder(requireNonNull(target.getParent()));
            if (Files.exists(target) && !Files.isWritable(target)) {
                throw new AccessDeniedException(target.toString());
            }
            StagedFile file = new StagedFile(target);
            staged.put(target, file);
            return file;
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    private void makeFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            makeFolder(requireNonNull(folder.getParent()));
            madeFolders.push(Files.createDirectory(folder));
        }
    }

    /** Through any links, so that a link keeps pointing at the new file. */
    private static Path resolved(Path path) {
        try {
            return Files.exists(path)
                    ? path.toRealPath()
                    : path.toAbsolutePath().normalize();
        } catch (IOException e) {
            return path.toAbsolutePath().normalize();
        }
    }

    static BadInput unwritable(Path path, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof FileAlreadyExistsException
                        ? cause.getMessage() + " is not a folder"
                        : cause instanceof FileSystemException system && system.getReason() != null
                                ? system.getReason()
                                : "no such place";
        return new BadInput(path + ": cannot be written (" + reason + "). Choose a place that you can write to.");
    }

    /** Puts every file in place, or, if one cannot be, puts back those that it replaced. */
    public synchronized void commit() {
        folders.forEach(OwnedFolder::stageLedger);
        if (ended) {
            throw new UncheckedIOException(new IOException("stopped before the results were in place"));
        }
        Deque<StagedFile> placed = new ArrayDeque<>();
        try {
            for (StagedFile file : staged.values()) {
                file.close();
            }
            for (StagedFile file : staged.values()) {
                file.place();
                placed.push(file);
            }
        } catch (IOException e) {
            placed.forEach(StagedFile::restore);
            throw new UncheckedIOException(e);
        }
        madeFolders.clear();
        folders.forEach(OwnedFolder::removeStale);
        discard();
    }

    private synchronized void discard() {
        ended = true;
        staged.values().forEach(StagedFile::discard);
        staged.clear();
        madeFolders.forEach(StagedFile::deleteIfPossible);
        madeFolders.clear();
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
