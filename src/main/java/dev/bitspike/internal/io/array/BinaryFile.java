package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A binary file that is read by byte offset, and that words its own faults. Threads may share it. */
public final class BinaryFile {
    private final Path path;
    private final FileBytes bytes;

    public BinaryFile(Path path) {
        this.path = path;
        bytes = FileBytes.of(path).in(ByteOrder.LITTLE_ENDIAN);
    }

    public Path path() {
        return path;
    }

    public long length() {
        return bytes.length();
    }

    /** The unsigned byte at an offset. */
    public int byteAt(long at) {
        require(at, 1, "value");
        return Byte.toUnsignedInt(bytes.around(at).get(FileBytes.index(at)));
    }

    /** The little-endian word at an offset. */
    public int intAt(long at) {
        require(at, Integer.BYTES, "value");
        return bytes.around(at).getInt(FileBytes.index(at));
    }

    public boolean hasText(long at, String text) {
        return at + text.length() <= length() && text(at, text.length()).equals(text);
    }

    /** A line of a text header, with its line end. */
    public String lineAt(long at) {
        for (int count = 1; count <= FileBytes.LONGEST_READ; count++) {
            require(at, count, "line of the header");
            if (byteAt(at + count - 1) == '\n') {
                return text(at, count);
            }
        }
        throw damaged(at, "a line of the header does not end");
    }

    /** Refuses a file that ends inside the part that begins at an offset. */
    public void require(long at, long count, String part) {
        if (count > length() - at) {
            throw damaged(
                    at,
                    "the " + part + " that begins here is cut short after " + (length() - at) + " of at least " + count
                            + " bytes");
        }
    }

    public BadInput damaged(long at, String problem) {
        return error(at, problem + ". The file is damaged or of another format: copy or write it again.");
    }

    public BadInput error(long at, String message) {
        return new BadInput(path + ": byte " + at + ": " + message);
    }

    private String text(long at, int count) {
        return new String(bytes.copy(at, count), StandardCharsets.ISO_8859_1);
    }
}
