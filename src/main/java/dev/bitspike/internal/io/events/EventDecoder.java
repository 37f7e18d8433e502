package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.BinaryFile;
import dev.bitspike.internal.io.array.NumberColumn;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** One pass over a binary recording, an event at a time. The fields describe the event in hand. */
abstract class EventDecoder {
    private static final int MOST_HELD_BYTES = 1 << 19;

    final BinaryFile file;

    /** The byte offset of the event. */
    long at;

    int x;
    int y;
    int polarity;
    long microseconds;

    private long index = -1;

    EventDecoder(BinaryFile file) {
        this.file = file;
    }

    /** Moves to the next event; false at the end of the file. */
    abstract boolean next();

    /** After the last event, says what was passed over or mended. A note has no counts, so that a folder gives it once. */
    void report(Consumer<String> notes) {}

    /** Checks the whole file once. A short recording's events are kept. Each cursor of a long one decodes it again, so that memory does not grow. */
    static EventTable table(BinaryFile file, Function<BinaryFile, EventDecoder> format, Consumer<String> notes) {
        Supplier<EventDecoder> passes = () -> format.apply(file);
        EventDecoder first = passes.get();
        long count = 0;
        // No format takes fewer than five bytes for an event.
        boolean held = file.length() <= MOST_HELD_BYTES;
        double[][] kept = new double[4][held ? (int) file.length() / 5 : 0];
        for (; first.next(); count++) {
            if (held) {
                kept[0][(int) count] = first.x;
                kept[1][(int) count] = first.y;
                kept[2][(int) count] = (double) first.microseconds;
                kept[3][(int) count] = first.polarity;
            }
        }
        first.report(notes);
        return new EventTable(
                file.path(),
                Map.of(
                        "x", column(count, kept[0], passes, event -> event.x),
                        "y", column(count, kept[1], passes, event -> event.y),
                        "t", column(count, kept[2], passes, event -> event.microseconds),
                        "p", column(count, kept[3], passes, event -> event.polarity)),
                event -> file.path() + ": event " + event + ", at byte "
                        + passes.get().advanceTo(event).at);
    }

    private static NumberColumn column(
            long count, double[] kept, Supplier<EventDecoder> passes, ToLongFunction<EventDecoder> field) {
        if (kept.length > 0) {
            return new NumberColumn(count, () -> event -> kept[(int) event]);
        }
        return new NumberColumn(count, () -> {
            EventDecoder[] pass = {passes.get()};
            return event -> {
                if (event < pass[0].index) {
                    pass[0] = passes.get();
                }
                return (double) field.applyAsLong(pass[0].advanceTo(event));
            };
        });
    }

    private EventDecoder advanceTo(long event) {
        for (; index < event; index++) {
            if (!next()) {
                throw file.error(at, "the file changed while it was read. Run again once it is complete.");
            }
        }
        return this;
    }
}
