package dev.bitspike.internal.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.bitspike.internal.support.Decimals;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Writes text and numbers as UTF-8 with no allocation for integers; traces and vectors have millions of rows. */
public final class ByteWriter implements AutoCloseable {
    private static final int LONGEST_NUMBER = 32;
    private static final byte[] HEX = "0123456789abcdef".getBytes(UTF_8);

    private final OutputStream out;
    private final byte[] buffer = new byte[1 << 16];
    private int length;

    public ByteWriter(OutputStream out) {
        this.out = out;
    }

    /** One ASCII character. */
    public ByteWriter character(char ascii) {
        reserve(1);
        buffer[length++] = (byte) ascii;
        return this;
    }

    public ByteWriter text(String text) {
        return bytes(text.getBytes(UTF_8));
    }

    public ByteWriter bytes(byte[] bytes) {
        for (int at = 0; at < bytes.length; ) {
            reserve(1);
            int count = Math.min(bytes.length - at, buffer.length - length);
            System.arraycopy(bytes, at, buffer, length, count);
            length += count;
            at += count;
        }
        return this;
    }

    public ByteWriter integer(long value) {
        reserve(LONGEST_NUMBER);
        length = NumberOutput.outputLong(value, buffer, length);
        return this;
    }

    public ByteWriter real(double value) {
        return Decimals.isWhole(value) ? integer((long) value) : text(shortest(value));
    }

    /** The low {@code bits} of a value, in exactly ceil(bits / 4) digits. */
    public ByteWriter hex(long value, int bits) {
        reserve(LONGEST_NUMBER);
        long masked = value & (-1L >>> (Long.SIZE - bits));
        for (int digit = (bits - 1) / 4; digit >= 0; digit--) {
            buffer[length++] = HEX[(int) (masked >>> (4 * digit)) & 15];
        }
        return this;
    }

    /** The shortest decimal that reads back as the value. JDK 17's own is sometimes longer than later JDKs'. */
    public static String shortest(double value) {
        return Decimals.isWhole(value) ? Long.toString((long) value) : NumberOutput.toString(value, true);
    }

    /** A user's text as a CSV cell. One that a spreadsheet would run as a formula gets a leading apostrophe. */
    public static String csvCell(String text) {
        String inert = looksLikeFormula(text) ? "'" + text : text;
        return inert.matches("[^,;\"\\t\\r\\n]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
    }

    /** Undoes the apostrophe of {@link #csvCell}. */
    public static String fromCsvCell(String cell) {
        return cell.startsWith("'") && looksLikeFormula(cell) ? cell.substring(1) : cell;
    }

    private static boolean looksLikeFormula(String text) {
        return text.matches("(?s)'*[-+=@].*") && Double.isNaN(Decimals.parse(text));
    }

    private void reserve(int count) {
        if (length + count > buffer.length) {
            flush();
        }
    }

    public void flush() {
        try {
            out.write(buffer, 0, length);
            length = 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        flush();
        try {
            out.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
