package dev.bitspike.internal.io.output;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;

/**
 * All that one command writes. Files are staged under hidden names beside their targets, and appear only on {@link #commit}; closing without it, or Ctrl-C, leaves everything as it was.
 */
public final class Outputs implements AutoCloseable {
    private final Map<Path, StagedFile> staged = new LinkedHashMap<>();
    private final List<OwnedFolder> folders = new ArrayList<>();
    private final Deque<Path> madeFolders = new ArrayDeque<>();
    private final Set<Path> sources = new HashSet<>();
    private final Thread onExit = new Thread(this::discard, "bitspike-cleanup");
    private int devices;
    private boolean mustFinish;
    private boolean hooked;
    private boolean ended;

    /** Names a file that the command reads, so that no output replaces or removes it. */
    public synchronized void protect(Path source) {
        Path file = resolved(source);
        if (staged.containsKey(file)) {
            throw inUse(source, "reads");
        }
        sources.add(file);
    }

    synchronized boolean isProtected(Path path) {
        return sources.contains(resolved(path));
    }

    private static BadInput inUse(Path path, String verb) {
        return new BadInput(path + ": this command already " + verb + " that file. Choose another name.");
    }

    /** Makes the command run to its end even if the reader of a pipe leaves, because its exit status or a later file is a result. */
    public synchronized void requireFinish() {
        mustFinish = true;
    }

    private synchronized boolean hasOtherResults() {
        return mustFinish || devices > 1 || !staged.isEmpty() || !folders.isEmpty();
    }

    /** A file that the user named; it is gzipped if its name ends in .gz. The caller closes the stream. */
    public synchronized OutputStream file(Path path) {
        try {
            boolean device = DeviceStream.isDevice(path);
            devices += device ? 1 : 0;
            OutputStream out = device ? DeviceStream.open(path, this::hasOtherResults) : stage(path);
            return path.toString().endsWith(".gz") ? new GZIPOutputStream(out, 1 << 16) : out;
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** For a file that people go on to edit, so that it is never replaced. */
    public void writeNew(Path file, String text) {
        if (Files.isRegularFile(file) && !TextFile.read(file).equals(text)) {
            throw new BadInput(file
                    + ": the file exists, and differs from what would be written. Remove it, or choose another --out.");
        }
        write(file, text);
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
            throw inUse(path, sources.contains(target) ? "reads" : "writes");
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

    /**
     * Puts every file in place, or, if one cannot be, puts back those that it replaced.
     *
     * @return a note for each file that the user had edited, saying where that version is
     */
    public synchronized List<String> commit() {
        List<String> notes =
                folders.stream().flatMap(folder -> folder.finish().stream()).toList();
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
        return notes;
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
