package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** The bytes of a file, which any number of threads may read in any order. A small file is held, and a large one is mapped, which takes no heap. */
final class FileBytes {
    static final int MOST_HELD = 1 << 22;

    /** The buffer that {@link #around} gives holds at least so many bytes from the position on, or all to the end. */
    static final int LONGEST_READ = 1 << 16;

    /** A buffer holds less than 2^31 bytes, so a file is mapped in segments, which overlap by {@link #LONGEST_READ}. */
    private static final int SEGMENT_BITS = 30;

    private final ByteBuffer[] segments;
    private final long length;

    private FileBytes(ByteBuffer[] segments, long length) {
        this.segments = segments;
        this.length = length;
    }

    static FileBytes of(Path file) {
        try {
            long length = Files.size(file);
            if (!Files.isRegularFile(file) && !Files.isDirectory(file)) {
                throw new BadInput(
                        file + ": it is read more than once, so it must be an ordinary file. Save it to one.");
            }
            if (length <= MOST_HELD) {
                return of(Files.readAllBytes(file));
            }
            try (FileChannel channel = FileChannel.open(file)) {
                return mapped(channel);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    private static FileBytes of(byte[] bytes) {
        return new FileBytes(new ByteBuffer[] {ByteBuffer.wrap(bytes)}, bytes.length);
    }

    /** The next {@code length} bytes of a stream, or fewer if it ends. Many go to a temporary file, which has no name once it is mapped. */
    static FileBytes of(InputStream in, long length) throws IOException {
        if (length <= MOST_HELD) {
            return of(in.readNBytes((int) length));
        }
        try (FileChannel channel = FileChannel.open(
                Files.createTempFile("bitspike", ".npy"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            byte[] part = new byte[1 << 18];
            OutputStream out = Channels.newOutputStream(channel);
            int count = 1;
            for (long left = length; left > 0 && count > 0; left -= count) {
                count = in.readNBytes(part, 0, (int) Math.min(left, part.length));
                out.write(part, 0, count);
            }
            return mapped(channel);
        }
    }

    private static FileBytes mapped(FileChannel channel) throws IOException {
        long length = channel.size();
        ByteBuffer[] segments = new ByteBuffer[(int) (length >>> SEGMENT_BITS) + 1];
        for (int k = 0; k < segments.length; k++) {
            long start = (long) k << SEGMENT_BITS;
            segments[k] = channel.map(
                    FileChannel.MapMode.READ_ONLY,
                    start,
                    Math.min(length - start, (1L << SEGMENT_BITS) + LONGEST_READ));
        }
        return new FileBytes(segments, length);
    }

    /** The same bytes, with words read in this order. */
    FileBytes in(ByteOrder order) {
        return new FileBytes(
                Arrays.stream(segments)
                        .map(segment -> segment.duplicate().order(order))
                        .toArray(ByteBuffer[]::new),
                length);
    }

    long length() {
        return length;
    }

    /** The buffer that holds a position, at its {@link #index}. Read it only by index. */
    ByteBuffer around(long position) {
        return segments[(int) (position >>> SEGMENT_BITS)];
    }

    static int index(long position) {
        return (int) position & ((1 << SEGMENT_BITS) - 1);
    }

    /** At most {@link #LONGEST_READ} bytes. */
    byte[] copy(long position, int count) {
        byte[] bytes = new byte[count];
        around(position).get(index(position), bytes);
        return bytes;
    }
}
