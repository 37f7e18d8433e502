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

    /** Checks the whole file once. Each cursor of the table then decodes it again, so that no event is held. */
    static EventTable table(BinaryFile file, Function<BinaryFile, EventDecoder> format, Consumer<String> notes) {
        Supplier<EventDecoder> passes = () -> format.apply(file);
        EventDecoder first = passes.get();
        long count = 0;
        while (first.next()) {
            count++;
        }
        first.report(notes);
        return new EventTable(
                file.path(),
                Map.of(
                        "x", column(count, passes, event -> event.x),
                        "y", column(count, passes, event -> event.y),
                        "t", column(count, passes, event -> event.microseconds),
                        "p", column(count, passes, event -> event.polarity)),
                event -> file.path() + ": event " + event + ", at byte "
                        + passes.get().advanceTo(event).at);
    }

    private static NumberColumn column(long count, Supplier<EventDecoder> passes, ToLongFunction<EventDecoder> field) {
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
