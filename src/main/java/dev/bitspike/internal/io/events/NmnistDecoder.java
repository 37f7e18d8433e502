package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.BinaryFile;
import java.util.function.Consumer;

/** The format of N-MNIST, N-Caltech101 and SLAYER's .bs2: x, y, then a polarity bit above 23 bits of microseconds. */
final class NmnistDecoder extends EventDecoder {
    private static final int EVENT_BYTES = 5;

    /** In N-MNIST an event in this row is none: it says that the clock overflowed. SLAYER has no such mark. */
    private static final int OVERFLOW_ROW = 240;

    private static final int OVERFLOW_TICKS = 1 << 13;

    private final boolean marksOverflows;
    private long overflows;

    NmnistDecoder(BinaryFile file, boolean marksOverflows) {
        super(file);
        this.marksOverflows = marksOverflows;
        at = -EVENT_BYTES;
    }

    @Override
    boolean next() {
        for (at += EVENT_BYTES; at < file.length(); at += EVENT_BYTES) {
            file.require(at, EVENT_BYTES, "N-MNIST event");
            x = file.byteAt(at);
            int word = Integer.reverseBytes(file.intAt(at + 1));
            y = word >>> 24;
            if (!marksOverflows || y != OVERFLOW_ROW) {
                polarity = (word >>> 23) & 1;
                microseconds = (word & 0x7fffff) + overflows * OVERFLOW_TICKS;
                return true;
            }
            overflows++;
        }
        return false;
    }

    @Override
    void report(Consumer<String> notes) {
        if (overflows > 0) {
            notes.accept("an event in row " + OVERFLOW_ROW + " marks an overflow of the clock, and moves it on.");
        }
    }
}
