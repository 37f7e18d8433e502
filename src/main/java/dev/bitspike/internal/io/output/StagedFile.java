package dev.bitspike.internal.io.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** A file being written under a hidden name beside its target. */
final class StagedFile extends OutputStream {
    private final Path target;
    private final Path partial;
    private final Path earlier;
    private final FileChannel channel;
    private final CRC32 checksum = new CRC32();

    StagedFile(Path target) throws IOException {
        this.target = target;
        String hidden =
                ".bitspike-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        partial = target.resolveSibling(hidden + ".partial");
        earlier = target.resolveSibling(hidden + ".earlier");
        channel = FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    /** Of what has been written, in the form that {@link #checksum(Path)} gives. */
    long checksum() {
        return checksum.getValue();
    }

    static long checksum(Path file) throws IOException {
        CRC32 sum = new CRC32();
        try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return sum.getValue();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        checksum.update(bytes, offset, length);
        try {
            for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length); rest.hasRemaining(); ) {
                channel.write(rest);
            }
        } catch (ClosedChannelException e) {
            // Ctrl-C discards the file while the run is still writing to it.
            throw new IOException("stopped before " + target + " was written", e);
        } catch (IOException e) {
            throw new IOException(target + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Replaces the target in one rename, keeping a second name for the old file until {@link #discard}. */
    void place() throws IOException {
        if (Files.exists(target)) {
            try {
                Files.createLink(earlier, target);
                Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
            } catch (IOException | UnsupportedOperationException noLinks) {
                if (!Files.exists(earlier)) {
                    Files.copy(target, earlier);
                }
            }
        }
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }

    void restore() {
        try {
            if (Files.exists(earlier)) {
                Files.move(earlier, target, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.delete(target);
            }
        } catch (IOException expected) {
            // The failure that led here is the one to report.
        }
    }

    void discard() {
        try {
            channel.close();
        } catch (IOException expected) {
            // Its contents are being thrown away.
        }
        deleteIfPossible(partial);
        deleteIfPossible(earlier);
    }

    static void deleteIfPossible(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException expected) {
            // A folder that someone else has put a file in stays.
        }
    }
}
