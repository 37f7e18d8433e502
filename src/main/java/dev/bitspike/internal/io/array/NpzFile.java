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

/** The arrays of a numpy archive. Each is held in memory as it was stored, since a compressed one cannot be read in parts. */
public final class NpzFile {
    private NpzFile() {}

    /** The members by name, without their .npy. */
    public static Map<String, NpyFile> read(Path path) {
        Map<String, NpyFile> arrays = new TreeMap<>();
        try (ZipFile archive = new ZipFile(path.toFile())) {
            double total = 0;
            for (ZipEntry entry : Collections.list(archive.entries())) {
                total += (double) entry.getSize();
                Limits.requireHeap(path.toString(), 2 * total);
                int size = Limits.require(
                        "bytes in one array of " + path, (double) entry.getSize(), Limits.ARRAY_ELEMENTS);
                try (InputStream in = archive.getInputStream(entry)) {
                    byte[] bytes = in.readNBytes(size);
                    CRC32 checksum = new CRC32();
                    checksum.update(bytes);
                    if (checksum.getValue() != entry.getCrc()) {
                        throw new ZipException("a checksum is wrong");
                    }
                    String name = entry.getName().replaceFirst("\\.npy$", "");
                    arrays.put(name, new NpyFile(path.resolve(name.replaceAll("\\W", "_")), bytes, true));
                }
            }
        } catch (ZipException damaged) {
            throw new BadInput(path + ": not a whole .npz file (" + Names.quote(String.valueOf(damaged.getMessage()))
                    + "). Write it again with numpy.savez.");
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        return arrays;
    }
}
