package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A binary file that is read by byte offset, and never held whole. It serves one thread, and is fastest going forward. */
public final class ByteWindow {
    private static final int WINDOW = 1 << 16;

    private final Path path;
    private final long length;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long from;

    public ByteWindow(Path path) {
        this.path = path;
        try {
            length = Files.size(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        if (!Files.isRegularFile(path)) {
            throw new BadInput(path + ": it is read more than once, so it must be an ordinary file. Save it to one.");
        }
        moveTo(0);
    }

    /** A window for another reader. It shares the bytes in hand, so a small file is opened only once. */
    public ByteWindow(ByteWindow other) {
        path = other.path;
        length = other.length;
        window = other.window;
        from = other.from;
    }

    public Path path() {
        return path;
    }

    public long length() {
        return length;
    }

    /** The unsigned byte at an offset. */
    public int byteAt(long at) {
        int index = index(at, 1);
        return Byte.toUnsignedInt(window.get(index));
    }

    /** The little-endian word at an offset. */
    public int intAt(long at) {
        int index = index(at, Integer.BYTES);
        return window.getInt(index);
    }

    public boolean hasText(long at, String text) {
        return at + text.length() <= length && text(at, text.length()).equals(text);
    }

    /** A line of a text header, with its line end. */
    public String lineAt(long at) {
        for (int count = 1; count <= WINDOW; count++) {
            require(at, count, "line of the header");
            if (byteAt(at + count - 1) == '\n') {
                return text(at, count);
            }
        }
        throw damaged(at, "a line of the header does not end");
    }

    /** Refuses a file that ends inside the part that begins at an offset. */
    public void require(long at, long bytes, String part) {
        if (bytes > length - at) {
            throw damaged(
                    at,
                    "the " + part + " that begins here is cut short after " + (length - at) + " of at least " + bytes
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
        int index = index(at, count);
        return new String(window.array(), index, count, StandardCharsets.ISO_8859_1);
    }

    private int index(long at, int bytes) {
        if (at < from || at + bytes > from + window.limit()) {
            require(at, bytes, "value");
            moveTo(at);
        }
        return (int) (at - from);
    }

    /** Each move takes a new buffer, since other windows may share the old one. */
    private void moveTo(long at) {
        window = ByteBuffer.allocate((int) Math.min(WINDOW, length - at)).order(ByteOrder.LITTLE_ENDIAN);
        from = at;
        try (ByteSource source = ByteSource.of(path)) {
            source.fill(window, at);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
    }
}
