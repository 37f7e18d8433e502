package dev.bitspike.internal.io.array;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads one member of an archive forward; to go back, it unpacks from the start again. It closes the archive at the member's end. A run
 * that ends sooner leaves that to the cleaner of {@link ZipFile}, since the reader of a stimulus is never closed.
 */
final class ZipMember implements ByteSource {
    private final Path path;
    private final ZipEntry entry;
    private @Nullable ZipFile archive;
    private InputStream in = InputStream.nullInputStream();
    private long next;

    ZipMember(Path path, ZipEntry entry) {
        this.path = path;
        this.entry = entry;
    }

    @Override
    public void fill(ByteBuffer buffer, long position) throws IOException {
        if (archive == null || position < next) {
            close();
            archive = new ZipFile(path.toFile());
            in = archive.getInputStream(entry);
            next = 0;
        }
        in.skipNBytes(position - next);
        if (in.readNBytes(buffer.array(), buffer.arrayOffset(), buffer.limit()) < buffer.limit()) {
            throw new EOFException();
        }
        buffer.position(buffer.limit());
        next = position + buffer.limit();
        if (next == entry.getSize()) {
            close();
        }
    }

    @Override
    public void close() throws IOException {
        if (archive != null) {
            archive.close();
            archive = null;
        }
    }
}
