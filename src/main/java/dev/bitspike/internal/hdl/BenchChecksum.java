package dev.bitspike.internal.hdl;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Passes bytes on, and keeps the length and the sum that the testbench works out too. Its factor is odd, so any change to one byte changes it. */
public final class BenchChecksum extends FilterOutputStream {
    private static final int FACTOR = 31;

    private long length;
    private int sum;

    public BenchChecksum(OutputStream out) {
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

    public long length() {
        return length;
    }

    public long sum() {
        return Integer.toUnsignedLong(sum);
    }
}
