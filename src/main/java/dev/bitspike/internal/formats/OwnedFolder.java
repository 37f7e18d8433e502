package dev.bitspike.internal.formats;

import dev.bitspike.internal.model.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
    private final Set<String> kept = new HashSet<>();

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
    public synchronized boolean offer(String name, String text) {
        if (Files.exists(root.resolve(name)) && !isUnchanged(name)) {
            kept.add(name);
            return false;
        }
        write(name, text);
        return true;
    }

    synchronized void stageLedger() {
        Map<String, Long> now = new TreeMap<>();
        earlier.forEach((name, checksum) -> {
            if (kept.contains(name)) {
                now.put(name, checksum);
            }
        });
        written.forEach((name, file) -> now.put(name, file.checksum()));
        try (ByteWriter out = new ByteWriter(outputs.stage(root.resolve(LEDGER)))) {
            now.forEach((name, checksum) ->
                    out.hex(checksum, 32).character(' ').text(name).character('\n'));
        }
    }

    /** Files of an earlier run that this one does not replace would pass for its results; edited ones are the user's now. */
    synchronized void removeStale() {
        for (String name : earlier.keySet()) {
            if (!written.containsKey(name) && isUnchanged(name)) {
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
