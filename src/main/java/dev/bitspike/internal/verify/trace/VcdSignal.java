package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.design.PortSlice;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A name in a dump, with each copy that the dump has of it. */
record VcdSignal(List<Copy> copies) {
    /** The present digits of one code. */
    static final class Wire {
        String digits = "x";
        /** Null unless the moment that is being read changes it. */
        @Nullable
        String next;

        /** A dump leaves out leading zeros, and repeats of a leading x or z. */
        char digit(int place, boolean afterMoment) {
            String text = afterMoment && next != null ? next : digits;
            return place < text.length()
                    ? text.charAt(text.length() - 1 - place)
                    : text.isEmpty() || text.charAt(0) == '1' ? '0' : text.charAt(0);
        }
    }

    record WireBit(Wire wire, int place) {}

    /** {@code bits} has the most significant first. */
    record Copy(PortSlice slice, List<WireBit> bits) {
        /** Empty if a bit is unknown. */
        OptionalLong value(Range type, boolean afterMoment) {
            long value = 0;
            for (WireBit bit : bits) {
                int level = "01LHlh".indexOf(bit.wire.digit(bit.place, afterMoment));
                if (level < 0) {
                    return OptionalLong.empty();
                }
                value = value << 1 | level % 2;
            }
            return OptionalLong.of(Bits.wrap(value, bits.size(), type.isSigned()));
        }
    }

    /** The value just before the moment that is being read, or after it. Which copy is the device's, only the user knows, so they must agree. */
    OptionalLong value(Range type, boolean afterMoment, VcdReader reader) {
        OptionalLong value = copies.get(0).value(type, afterMoment);
        for (int k = 1; k < copies.size(); k++) {
            OptionalLong other = copies.get(k).value(type, afterMoment);
            if (!other.equals(value)) {
                throw reader.error(text() + " is " + show(value) + " and "
                        + copies.get(k).slice.text() + " is " + show(other) + ", and any of " + paths()
                        + " could be the device's. Say which with --scope "
                        + copies.get(k).slice.text().replaceFirst("\\.[^.]*$", "")
                        + " or the like, or give the signal's whole path.");
            }
        }
        return value;
    }

    static String show(OptionalLong value) {
        return value.isPresent() ? Long.toString(value.getAsLong()) : Mismatch.UNKNOWN;
    }

    /** Whether the moment that is being read has a value for it. */
    boolean isWritten() {
        for (Copy copy : copies) {
            for (WireBit bit : copy.bits) {
                if (bit.wire.next != null) {
                    return true;
                }
            }
        }
        return false;
    }

    String text() {
        return copies.get(0).slice.text();
    }

    private String paths() {
        return Names.some(copies.stream().map(copy -> copy.slice.text()).toList());
    }
}
