package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.NumberColumn;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;

/** The format of N-MNIST and N-Caltech101: x, y, then a polarity bit above 23 bits of microseconds. */
final class NmnistFile {
    private static final int EVENT_BYTES = 5;

    /** An event in this row is none: it says that the clock overflowed. */
    private static final int OVERFLOW_ROW = 240;

    private static final int OVERFLOW_TICKS = 1 << 13;

    private NmnistFile() {}

    static EventTable read(Path path) {
        byte[] bytes;
        try {
            Limits.requireHeap(
                    path.toString(),
                    20.0 * Limits.require("bytes in " + path, (double) Files.size(path), Limits.ARRAY_ELEMENTS));
            bytes = Files.readAllBytes(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        if (bytes.length % EVENT_BYTES != 0) {
            throw new BadInput(
                    path + ": an N-MNIST event has " + EVENT_BYTES + " bytes, and the file has " + bytes.length
                            + ": it is cut short, or of another format. Copy it again, or convert it to a table of x,y,t,p.");
        }
        int[] starts = IntStream.range(0, bytes.length / EVENT_BYTES)
                .map(event -> event * EVENT_BYTES)
                .filter(at -> Byte.toUnsignedInt(bytes[at + 1]) != OVERFLOW_ROW)
                .toArray();
        double[] x = new double[starts.length];
        double[] y = new double[starts.length];
        double[] t = new double[starts.length];
        double[] p = new double[starts.length];
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        for (int event = 0; event < starts.length; event++) {
            int at = starts[event];
            int word = buffer.getInt(at + 1);
            int overflows = at / EVENT_BYTES - event;
            x[event] = Byte.toUnsignedInt(bytes[at]);
            y[event] = word >>> 24;
            p[event] = (word >>> 23) & 1;
            t[event] = (word & 0x7fffff) + (double) overflows * OVERFLOW_TICKS;
        }
        return new EventTable(
                path,
                Map.of(
                        "x",
                        NumberColumn.of(x),
                        "y",
                        NumberColumn.of(y),
                        "t",
                        NumberColumn.of(t),
                        "p",
                        NumberColumn.of(p)),
                event -> path + ": event " + starts[(int) event] / EVENT_BYTES);
    }
}
