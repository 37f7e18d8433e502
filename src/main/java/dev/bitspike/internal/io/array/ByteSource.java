package dev.bitspike.internal.io.array;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Where the bytes of an array lie: in a file, in memory or in an archive. An instance serves one thread. */
interface ByteSource extends AutoCloseable {
    /** Fills an empty buffer up to its limit with the bytes from a position on. */
    void fill(ByteBuffer buffer, long position) throws IOException;

    @Override
    default void close() throws IOException {}

    static ByteSource of(byte[] bytes) {
        return (buffer, position) -> buffer.put(bytes, (int) position, buffer.remaining());
    }

    static ByteSource of(Path file) {
        return (buffer, position) -> {
            try (FileChannel channel = FileChannel.open(file)) {
                while (buffer.hasRemaining()) {
                    if (channel.read(buffer, position + buffer.position()) < 0) {
                        throw new EOFException();
                    }
                }
            }
        };
    }
}
