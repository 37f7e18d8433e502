package dev.bitspike.internal.core;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Passes bytes on, and keeps the length and the sum that the testbench works out too. Its factor is odd, so any change to one byte changes it. */
final class Checksum extends FilterOutputStream {
    private static final int FACTOR = 31;

    private long length;
    private int sum;

    Checksum(OutputStream out) {
        super(out);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        for (int at = offset; at < offset + count; at++) {
            sum = sum * FACTOR + Byte.toUnsignedInt(bytes[at]);
        }
        length += count;
        out.write(bytes, offset, count);
    }

    long length() {
        return length;
    }

    long sum() {
        return Integer.toUnsignedLong(sum);
    }
}
