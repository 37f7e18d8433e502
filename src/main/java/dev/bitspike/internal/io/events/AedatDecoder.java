package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.BinaryFile;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** AEDAT 3.1: lines of #, then packets that each hold events of one type. Only polarity events are a stimulus. */
final class AedatDecoder extends EventDecoder {
    static final String MAGIC = "#!AER-DAT";

    private static final int HEADER_BYTES = 28;
    private static final int EVENT_BYTES = 8;
    private static final int SPECIAL = 0;
    private static final int POLARITY = 1;
    private static final List<String> TYPES = List.of("special", "polarity", "frame", "IMU6", "IMU9");

    /** The low byte of a special event that resets the clock: its kind, 1, above the valid bit. */
    private static final int CLOCK_RESET = 3;

    private static final String CONVERT = " Convert it to uncompressed AEDAT 3.1, or to a table of x,y,t,p.";

    /** The header of the packet at a byte offset. It has {@code capacity} slots, of which {@code number} are in use. */
    private record PacketHeader(
            long at,
            int type,
            int source,
            int size,
            int timeOffset,
            int overflows,
            int capacity,
            int number,
            int valid) {
        static PacketHeader read(BinaryFile file, long at) {
            file.require(at, HEADER_BYTES, "packet header");
            return new PacketHeader(
                    at,
                    (short) file.intAt(at),
                    file.intAt(at) >>> 16,
                    file.intAt(at + 4),
                    file.intAt(at + 8),
                    file.intAt(at + 12),
                    file.intAt(at + 16),
                    file.intAt(at + 20),
                    file.intAt(at + 24));
        }

        boolean isSound() {
            return (type > POLARITY ? size > 0 : size == EVENT_BYTES)
                    && (type != POLARITY || timeOffset == 4)
                    && overflows >= 0
                    && 0 <= valid
                    && valid <= number
                    && number <= capacity;
        }

        long slot(int index) {
            return at + HEADER_BYTES + (long) index * size;
        }
    }

    private final Set<Integer> skippedTypes = new TreeSet<>();
    private PacketHeader packet;
    private int slot;
    private int source = -1;
    private boolean skippedInvalid;

    /** The offset of a reset of the clock since the last event; -1 if there was none. */
    private long reset = -1;

    AedatDecoder(BinaryFile file) {
        super(file);
        // An empty packet that ends with the text spares next() a first case.
        packet = new PacketHeader(endOfText(file) - HEADER_BYTES, POLARITY, 0, EVENT_BYTES, 4, 0, 0, 0, 0);
    }

    private static long endOfText(BinaryFile file) {
        if (!file.hasText(0, MAGIC)) {
            throw file.error(
                    0, "it does not begin with " + MAGIC + "3.1, so it is AEDAT 1.0 or another format." + CONVERT);
        }
        String line = file.lineAt(0);
        String version = line.substring(MAGIC.length()).strip();
        if (!version.equals("3.1")) {
            throw file.error(0, "this is AEDAT " + Names.printable(version) + ", and only 3.1 is read." + CONVERT);
        }
        long at = line.length();
        for (; !line.strip().equals("#!END-HEADER"); at += line.length()) {
            if (!file.hasText(at, "#")) {
                throw file.damaged(at, "the header stops before its line #!END-HEADER");
            }
            line = file.lineAt(at);
            if (line.startsWith("#Format:") && !line.matches("#Format:\\s*RAW\\s*")) {
                throw file.error(
                        at, Names.quote(line.strip()) + " is a compressed or unknown format, not RAW." + CONVERT);
            }
        }
        return at;
    }

    @Override
    boolean next() {
        int word;
        do {
            while (packet.type() != POLARITY || slot == packet.number()) {
                if (packet.slot(packet.capacity()) == file.length()) {
                    return false;
                }
                nextPacket();
            }
            at = packet.slot(slot++);
            word = file.intAt(at);
        } while ((word & 1) == 0);
        int low = file.intAt(at + 4);
        if (low < 0) {
            throw file.damaged(at, "the event's time is negative");
        }
        // A time is a signed word, so an overflow counts 2^31.
        long time = ((long) packet.overflows() << 31) + low;
        if (reset >= 0 && time < microseconds) {
            throw file.error(
                    reset,
                    "the camera's clock is reset here, so later events would fall among earlier ones. Split the recording at this packet.");
        }
        reset = -1;
        microseconds = time;
        x = word >>> 17;
        y = (word >>> 2) & 0x7fff;
        polarity = (word >>> 1) & 1;
        return true;
    }

    private void nextPacket() {
        packet = PacketHeader.read(file, packet.slot(packet.capacity()));
        slot = 0;
        if (packet.type() < 0) {
            throw file.error(packet.at(), "the top bit of the packet's type says that it is compressed." + CONVERT);
        }
        if (!packet.isSound()) {
            throw file.damaged(
                    packet.at(),
                    "no packet has type " + packet.type() + ", event size " + packet.size()
                            + ", time offset " + packet.timeOffset() + ", overflow count " + packet.overflows()
                            + ", capacity "
                            + packet.capacity() + ", number " + packet.number() + " and valid count " + packet.valid());
        }
        file.require(packet.at(), packet.slot(packet.capacity()) - packet.at(), "packet");
        if (packet.type() == POLARITY) {
            checkPolarityPacket();
            return;
        }
        skippedTypes.add(packet.type());
        for (int each = 0; packet.type() == SPECIAL && each < packet.number(); each++) {
            if (file.byteAt(packet.slot(each)) == CLOCK_RESET) {
                reset = packet.at();
            }
        }
    }

    private void checkPolarityPacket() {
        if (source >= 0 && source != packet.source()) {
            throw file.error(
                    packet.at(),
                    "polarity events come from the sources " + source + " and " + packet.source()
                            + ". Save each camera in a file of its own.");
        }
        source = packet.source();
        int valid = 0;
        for (int each = 0; each < packet.capacity(); each++) {
            int mark = file.byteAt(packet.slot(each)) & 1;
            if (mark == 1 && each >= packet.number()) {
                throw file.damaged(
                        packet.slot(each),
                        "a valid event lies past the " + packet.number() + " that its packet counts");
            }
            valid += mark;
        }
        if (valid != packet.valid()) {
            throw file.damaged(
                    packet.at(), "the packet counts " + packet.valid() + " valid events, and holds " + valid);
        }
        skippedInvalid |= valid < packet.number();
    }

    @Override
    void report(Consumer<String> notes) {
        skippedTypes.forEach(type -> notes.accept("packets of type " + type
                + (type < TYPES.size() ? " (" + TYPES.get(type) + ")" : "")
                + " are skipped, since only polarity events are a stimulus."));
        if (skippedInvalid) {
            notes.accept("events that the file marks as invalid are skipped.");
        }
    }
}
