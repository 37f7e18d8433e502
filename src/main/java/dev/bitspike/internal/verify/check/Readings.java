package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.support.Range;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a device shows on its outputs in one step. Each reading is an exact integer, or unknown, or has no meaning and is not compared. */
public final class Readings {
    public static final Readings NONE = new Readings(0);

    private enum NoValue {
        UNKNOWN,
        NOT_COMPARED
    }

    private final long[] values;

    /** Null while every reading is an integer, as in nearly all of the million rows that a check may keep. */
    private @Nullable NoValue @Nullable [] gaps;

    public Readings(int outputs) {
        values = new long[outputs];
    }

    /** An empty value is unknown: X or Z. */
    public void set(int output, OptionalLong value) {
        if (value.isPresent()) {
            values[output] = value.getAsLong();
        } else {
            mark(output, NoValue.UNKNOWN);
        }
    }

    public void skip(int output) {
        mark(output, NoValue.NOT_COMPARED);
    }

    public void copy(int output, Readings from, int its) {
        if (from.isCompared(its)) {
            set(output, from.isKnown(its) ? OptionalLong.of(from.value(its)) : OptionalLong.empty());
        } else {
            skip(output);
        }
    }

    private void mark(int output, NoValue gap) {
        if (gaps == null) {
            gaps = new NoValue[values.length];
        }
        gaps[output] = gap;
    }

    public boolean isKnown(int output) {
        return gaps == null || gaps[output] == null;
    }

    public boolean isCompared(int output) {
        return gaps == null || gaps[output] != NoValue.NOT_COMPARED;
    }

    public boolean isAnyCompared() {
        return gaps == null
                ? values.length > 0
                : IntStream.range(0, values.length).anyMatch(this::isCompared);
    }

    /** Of a known reading. */
    public long value(int output) {
        return values[output];
    }

    /** An unknown reading equals nothing. */
    public boolean isWrong(int output, long expected) {
        return isKnown(output) ? values[output] != expected : isCompared(output);
    }

    /** Whether the reading is known, and a value of the type. */
    public boolean isIn(int output, Range type) {
        return isKnown(output) && type.contains(values[output]);
    }

    public String show(int output) {
        return isKnown(output) ? Long.toString(values[output]) : Mismatch.UNKNOWN;
    }
}
