package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The arrays of a numpy archive. A large one is unpacked again for each reader, and not held. */
public final class NpzFile {
    private static final int MOST_HELD = 1 << 20;

    private NpzFile() {}

    /** The members by name, without their .npy. */
    public static Map<String, NpyFile> read(Path path) {
        Map<String, NpyFile> arrays = new TreeMap<>();
        try (ZipFile archive = new ZipFile(path.toFile())) {
            double total = 0;
            for (ZipEntry entry : Collections.list(archive.entries())) {
                total += (double) Math.min(entry.getSize(), MOST_HELD);
                Limits.requireHeap(path.toString(), 2 * total);
                int size = Limits.require(
                        "bytes in one array of " + path, (double) entry.getSize(), Limits.ARRAY_ELEMENTS);
                byte[] last = checkedEnd(archive, entry, size);
                String name = entry.getName().replaceFirst("\\.npy$", "");
                arrays.put(
                        name,
                        new NpyFile(
                                path.resolve(name.replaceAll("\\W", "_")),
                                size,
                                size <= MOST_HELD ? () -> ByteSource.of(last) : () -> new ZipMember(path, entry),
                                true));
            }
        } catch (ZipException damaged) {
            throw new BadInput(path + ": not a whole .npz file (" + Names.quote(String.valueOf(damaged.getMessage()))
                    + "). Write it again with numpy.savez.");
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        return arrays;
    }

    /** Holds a member against its checksum, and returns its last part, which of a small one is the whole. */
    private static byte[] checkedEnd(ZipFile archive, ZipEntry entry, int size) throws IOException {
        byte[] part = new byte[Math.min(size, MOST_HELD)];
        CRC32 checksum = new CRC32();
        try (InputStream in = archive.getInputStream(entry)) {
            for (int left = size; left > 0; left -= part.length) {
                int count = Math.min(left, part.length);
                if (in.readNBytes(part, 0, count) < count) {
                    throw new ZipException("an array is cut short");
                }
                checksum.update(part, 0, count);
            }
        }
        if (checksum.getValue() != entry.getCrc()) {
            throw new ZipException("a checksum is wrong");
        }
        return part;
    }
}
