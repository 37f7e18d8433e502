package dev.bitspike.internal.io.output;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An output folder with a ledger of the files that Bitspike wrote there, so that it never replaces or removes anyone else's. */
final class OwnedFolder implements Folder {
    private static final String LEDGER = ".bitspike-files";
    private static final Pattern ENTRY = Pattern.compile("(\\p{XDigit}{1,8}) ((?:[\\w-][\\w.-]*+/)*+[\\w-][\\w.-]*+)");

    private final Path root;
    private final Outputs outputs;
    /** Checksums as they were written, by name. */
    private final Map<String, Long> earlier = new TreeMap<>();

    private final Map<String, StagedFile> written = new TreeMap<>();
    private final Set<String> kept = new TreeSet<>();

    OwnedFolder(Path root, Outputs outputs) {
        this.root = root;
        this.outputs = outputs;
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new BadInput(root + ": this is a file. Name a folder for --out.");
        }
        readLedger(root, "");
    }

    private void readLedger(Path folder, String prefix) {
        if (Files.isRegularFile(folder.resolve(LEDGER))) {
            TextFile.read(folder.resolve(LEDGER))
                    .lines()
                    .map(ENTRY::matcher)
                    .filter(Matcher::matches)
                    .forEach(entry -> earlier.put(prefix + entry.group(2), Long.parseLong(entry.group(1), 16)));
        }
    }

    @Override
    public synchronized OutputStream open(String name) {
        Path path = root.resolve(name);
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                && (!earlier.containsKey(name) || Files.isSymbolicLink(path))) {
            throw new BadInput(
                    path
                            + ": this file is in the way, and Bitspike did not write it for this folder. Move it, or choose another --out.");
        }
        StagedFile file = outputs.stage(path);
        written.put(name, file);
        return file;
    }

    @Override
    public synchronized void offer(String name, String text) {
        if (Files.exists(root.resolve(name)) && !isUnchanged(name)) {
            kept.add(name);
        } else {
            write(name, text);
        }
    }

    /** Stages the ledger, and a copy of each edited file that is about to be replaced. Returns a note on every edited file. */
    synchronized List<String> finish() {
        List<String> notes = new ArrayList<>();
        kept.forEach(name -> notes.add("your edited " + root.resolve(name) + " was kept."));
        written.forEach((name, file) -> saveIfEdited(name, file)
                .ifPresent(copy -> notes.add(
                        root.resolve(name) + " was written afresh. Your edited version is now " + copy + ".")));
        stageLedger();
        return notes;
    }

    private Optional<Path> saveIfEdited(String name, StagedFile replacement) {
        Path path = root.resolve(name);
        try {
            if (!Files.exists(path)
                    || Arrays.asList(earlier.get(name), replacement.checksum()).contains(StagedFile.checksum(path))) {
                return Optional.empty();
            }
            // The suffix comes last, so that no wildcard of a Makefile takes the copy for a source.
            Path copy = root.resolve(name + ".edited");
            for (int number = 2; Files.exists(copy, LinkOption.NOFOLLOW_LINKS); number++) {
                copy = root.resolve(name + ".edited-" + number);
            }
            Files.copy(path, outputs.stage(copy));
            return Optional.of(copy);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void stageLedger() {
        Map<String, Long> now = new TreeMap<>();
        earlier.forEach((name, checksum) -> {
            if (kept.contains(name) || outputs.isProtected(root.resolve(name))) {
                now.put(name, checksum);
            }
        });
        written.forEach((name, file) -> now.put(name, file.checksum()));
        try (ByteWriter out = new ByteWriter(outputs.stage(root.resolve(LEDGER)))) {
            now.forEach((name, checksum) ->
                    out.hex(checksum, 32).character(' ').text(name).character('\n'));
        }
    }

    /** Removes the files of an earlier run that this one did not write, since they would pass for its results. Files that the user edited, or that this command read, stay. */
    synchronized void removeStale() {
        for (String name : earlier.keySet()) {
            if (!written.containsKey(name) && isUnchanged(name) && !outputs.isProtected(root.resolve(name))) {
                StagedFile.deleteIfPossible(root.resolve(name));
            }
        }
    }

    private boolean isUnchanged(String name) {
        try {
            Path path = root.resolve(name);
            return path.toRealPath().equals(root.toRealPath().resolve(name))
                    && Long.valueOf(StagedFile.checksum(path)).equals(earlier.get(name));
        } catch (IOException gone) {
            return false;
        }
    }
}
