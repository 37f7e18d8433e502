package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The arrays of a numpy archive. Each is unpacked once, a large one into a temporary file. */
public final class NpzFile {

    private NpzFile() {}

    /** The members by name, without their .npy. */
    public static Map<String, NpyFile> read(Path path) {
        Map<String, NpyFile> arrays = new TreeMap<>();
        try (ZipFile archive = new ZipFile(path.toFile())) {
            double total = 0;
            for (ZipEntry entry : Collections.list(archive.entries())) {
                total += (double) Math.min(entry.getSize(), FileBytes.MOST_HELD);
                Limits.requireHeap(path.toString(), 2 * total);
                String name = entry.getName().replaceFirst("\\.npy$", "");
                arrays.put(
                        name, new NpyFile(path.resolve(name.replaceAll("\\W", "_")), unpacked(archive, entry), true));
            }
        } catch (ZipException damaged) {
            throw new BadInput(path + ": not a whole .npz file (" + Names.quote(String.valueOf(damaged.getMessage()))
                    + "). Write it again with numpy.savez.");
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        return arrays;
    }

    private static FileBytes unpacked(ZipFile archive, ZipEntry entry) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(archive.getInputStream(entry), new CRC32())) {
            FileBytes bytes = FileBytes.of(in, Math.max(0, entry.getSize()));
            if (bytes.length() != entry.getSize()) {
                throw new ZipException("an array is cut short");
            }
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException("a checksum is wrong");
            }
            return bytes;
        }
    }
}
