package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.BinaryFile;
import dev.bitspike.internal.support.Names;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Prophesee's .dat: lines of %, a byte each of type and size, then 32 bits of time and x, y and p in 14, 14 and 4 bits. */
final class PropheseeDecoder extends EventDecoder {
    private static final int EVENT_BYTES = 8;
    private static final int TYPE_2D = 0;
    private static final int TYPE_CD = 12;
    private static final int LONGEST_HEADER = 1 << 16;
    private static final long WRAP = 1L << 32;

    /** An event that is at most this late just after a wrap belongs before the wrap. */
    private static final long MOST_LATE = 1_000_000;

    private boolean wrapped;
    private boolean steppedBack;

    PropheseeDecoder(BinaryFile file) {
        super(file);
        while (file.hasText(at, "%")) {
            String line = file.lineAt(at);
            String[] words = line.substring(1).strip().split("\\s+", -1);
            if (words.length == 2 && words[0].equalsIgnoreCase("version") && !words[1].equals("2")) {
                throw file.error(
                        at,
                        "this is version " + Names.quote(words[1])
                                + " of Prophesee's .dat, and only version 2 is read. Convert it to a table of x,y,t,p.");
            }
            at += line.length();
        }
        file.require(at, 2, "pair of event type and size");
        int type = file.byteAt(at);
        int size = file.byteAt(at + 1);
        if ((type != TYPE_2D && type != TYPE_CD) || size != EVENT_BYTES) {
            throw file.error(
                    at,
                    "its events have type " + type + " and size " + size
                            + ", and a camera's have type 0 or 12 and size 8. Give the .dat file of CD events, often named _cd.dat or _td.dat.");
        }
        at += 2 - EVENT_BYTES;
    }

    /** A text table may begin with % too, but it has neither Prophesee's first line nor a size byte of 8. */
    static boolean recognises(BinaryFile file) {
        return file.hasText(0, "% Data file containing")
                || (file.hasText(0, "%")
                        && LongStream.range(0, Math.min(file.length(), LONGEST_HEADER))
                                .anyMatch(at -> file.byteAt(at) == EVENT_BYTES));
    }

    @Override
    boolean next() {
        at += EVENT_BYTES;
        if (at >= file.length()) {
            return false;
        }
        file.require(at, EVENT_BYTES, "event");
        long elapsed = Integer.toUnsignedLong(file.intAt(at)) - microseconds % WRAP;
        if (elapsed < -WRAP / 2) {
            elapsed += WRAP;
            wrapped = true;
        } else if (elapsed >= WRAP - MOST_LATE && microseconds >= WRAP) {
            elapsed -= WRAP;
        }
        steppedBack |= elapsed < 0;
        microseconds += elapsed;
        int word = file.intAt(at + 4);
        x = word & 0x3fff;
        y = (word >>> 14) & 0x3fff;
        polarity = word >>> 28;
        return true;
    }

    @Override
    void report(Consumer<String> notes) {
        if (wrapped) {
            notes.accept("the 32-bit clock wraps, so 2^32 is added to the times that follow.");
        }
        if (steppedBack) {
            notes.accept("some times step back by too little for a wrap of the clock, and are taken as written.");
        }
    }
}
