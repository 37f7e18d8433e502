package dev.bitspike.internal.hdl;

import static java.nio.charset.StandardCharsets.UTF_8;

/** What the POSIX {@code cksum} command prints, so that a Makefile can tell whether a file is as it was written. */
public final class PosixChecksum {
    private static final int POLYNOMIAL = 0x04c11db7;

    private PosixChecksum() {}

    /** The CRC, the size and the name of a file that holds the text in UTF-8, with a final newline. */
    public static String line(String name, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        int crc = 0;
        for (byte each : bytes) {
            crc = append(crc, each);
        }
        // POSIX appends the size, lowest byte first, in as few bytes as hold it.
        for (int size = bytes.length; size != 0; size >>>= Byte.SIZE) {
            crc = append(crc, size);
        }
        return Integer.toUnsignedString(~crc) + " " + bytes.length + " " + name + "\n";
    }

    private static int append(int crc, int lowByte) {
        int next = crc ^ (lowByte << 24);
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            next = next < 0 ? (next << 1) ^ POLYNOMIAL : next << 1;
        }
        return next;
    }
}
