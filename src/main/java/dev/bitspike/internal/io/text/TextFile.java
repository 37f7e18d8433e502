package dev.bitspike.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Opens text as people save it: gzipped or not, in UTF-8, UTF-16 or UTF-32 with or without a mark, or in Windows-1252. */
public final class TextFile {
    private static final int SNIFFED = 1 << 16;

    /** A text is held in up to two bytes a character, in a buffer that doubles, and is then copied to be parsed. */
    private static final double BYTES_PER_CHARACTER = 10;

    private TextFile() {}

    public static BufferedReader open(Path path) throws IOException {
        InputStream file = Files.newInputStream(path);
        try {
            return decode(file, path.toString());
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** The whole of a model or a table of settings. */
    public static String read(Path path) {
        try (Reader reader = open(path)) {
            StringBuilder text = new StringBuilder();
            char[] chunk = new char[8192];
            for (int count = reader.read(chunk); count >= 0; count = reader.read(chunk)) {
                if (text.append(chunk, 0, count).length() > Limits.MODEL_CHARACTERS) {
                    throw new BadInput(
                            path + ": the file is past the limit of " + Decimals.grouped(Limits.MODEL_CHARACTERS)
                                    + " characters. Move large arrays to .npy files.");
                }
                if (text.length() > SNIFFED) {
                    Limits.requireHeap(
                            path + ": a text of " + Decimals.grouped(text.length()) + " characters or more",
                            BYTES_PER_CHARACTER * text.length());
                }
            }
            return text.toString();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** A file that ships inside Bitspike, by its path under {@code dev/bitspike}. */
    public static String resource(String name) {
        try (InputStream in = requireNonNull(TextFile.class.getResourceAsStream("/dev/bitspike/" + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static BadInput unreadable(Path path, IOException cause) {
        String problem;
        if (cause instanceof NoSuchFileException) {
            problem = "no such file. Check the path; files that a model names are found beside the model.";
        } else if (cause instanceof AccessDeniedException) {
            problem = "permission denied. Make the file readable.";
        } else if (Files.isDirectory(path)) {
            problem = "this is a folder. Name a file.";
        } else if (cause instanceof EOFException) {
            problem = "the file is cut short. Copy or write it again.";
        } else if (cause instanceof CharacterCodingException) {
            problem = "the text changes encoding or is cut inside a character. Save it as UTF-8.";
        } else {
            problem = "cannot be read (" + Names.printable(String.valueOf(cause.getMessage()))
                    + "). Check that the file is whole.";
        }
        return new BadInput(path + ": " + problem);
    }

    /** Whether a file that could not be read as text is something else: it is full of characters that no table has. */
    public static boolean isBinary(Path path) {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream file = Files.newInputStream(path)) {
            byte[] head = peek(unpacked(file, path.toString()));
            String text = new String(head, charset(head));
            long strange = text.chars()
                    .filter(c -> c == '\ufffd' || (c < ' ' && !Character.isWhitespace(c)))
                    .count();
            // Binary data that is taken for UTF-16 has few control characters, but little ASCII.
            return strange > 1 + text.length() / 100
                    || 2 * text.chars().filter(c -> c > 0xff).count() > text.length();
        } catch (IOException | BadInput e) {
            return false;
        }
    }

    private static PushbackInputStream unpacked(InputStream file, String name) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, SNIFFED);
        byte[] head = peek(in);
        if (startsWith(head, 0x1f, 0x8b)) {
            in = new PushbackInputStream(new Bounded(new GZIPInputStream(in, SNIFFED), name), SNIFFED);
            head = peek(in);
        }
        if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new BadInput(name
                    + ": this is a workbook or an archive, not text. Save the sheet as CSV, or the array as .npy.");
        }
        return in;
    }

    private static BufferedReader decode(InputStream file, String name) throws IOException {
        PushbackInputStream in = unpacked(file, name);
        BufferedReader reader =
                new BufferedReader(new InputStreamReader(in, charset(peek(in)).newDecoder()), SNIFFED);
        do {
            reader.mark(1);
        } while (reader.read() == '\ufeff');
        reader.reset();
        return reader;
    }

    private static byte[] peek(PushbackInputStream in) throws IOException {
        byte[] head = in.readNBytes(SNIFFED);
        in.unread(head);
        return head;
    }

    private static Charset charset(byte[] head) {
        if (startsWith(head, 0xff, 0xfe, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(head, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(head, 0xff, 0xfe) || (head.length > 1 && head[0] != 0 && head[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if (startsWith(head, 0xfe, 0xff) || (head.length > 1 && head[0] == 0 && head[1] != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        boolean utf8 = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < SNIFFED)
                .isError();
        return utf8 ? UTF_8 : Charset.forName("windows-1252");
    }

    private static boolean startsWith(byte[] head, int... bytes) {
        return head.length >= bytes.length
                && IntStream.range(0, bytes.length).allMatch(i -> head[i] == (byte) bytes[i]);
    }

    /** Stops a small file from unpacking without end. */
    private static final class Bounded extends FilterInputStream {
        private final String name;
        private long total;

        Bounded(InputStream in, String name) {
            super(in);
            this.name = name;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            total += count;
            if (total > Limits.DECOMPRESSED_BYTES) {
                throw new BadInput(name + ": it unpacks to more than the limit of " + (Limits.DECOMPRESSED_BYTES >> 30)
                        + " GB. Split it.");
            }
            return count;
        }
    }
}
