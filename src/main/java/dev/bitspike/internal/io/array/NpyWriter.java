package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.output.ByteWriter;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes one row-major .npy array of int32 or float64, an element at a time. */
public final class NpyWriter implements AutoCloseable {
    private static final int ALIGNMENT = 64;

    private final ByteWriter out;
    private final boolean integers;
    private final ByteBuffer element;

    public NpyWriter(OutputStream file, boolean integers, long... shape) {
        this.integers = integers;
        element = ByteBuffer.allocate(integers ? Integer.BYTES : Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        String header = "{'descr': '" + (integers ? "<i4" : "<f8") + "', 'fortran_order': False, 'shape': ("
                + Arrays.stream(shape).mapToObj(side -> side + ", ").collect(Collectors.joining()) + ")}";
        header += " ".repeat(Math.floorMod(-(NpyFile.MAGIC.length + 5 + header.length()), ALIGNMENT)) + "\n";
        out = new ByteWriter(file)
                .bytes(NpyFile.MAGIC)
                .bytes(new byte[] {1, 0, (byte) header.length(), (byte) (header.length() >> 8)})
                .text(header);
    }

    public NpyWriter add(double value) {
        out.bytes((integers ? element.putInt(0, (int) value) : element.putDouble(0, value)).array());
        return this;
    }

    @Override
    public void close() {
        out.close();
    }
}
