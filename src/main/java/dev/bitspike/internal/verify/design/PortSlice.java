package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Some neighbouring bits of a port, from the place {@code low} up. A slice is plain bits, even if it spans the whole port. */
public record PortSlice(DesignPort port, int low, int bits, boolean isWhole) {
    private static final Pattern TEXT =
            Pattern.compile("([^\\[(]+)(?:[\\[(](-?\\d{1,6})(?:(?::| downto | to )(-?\\d{1,6}))?[\\])])?");

    public static PortSlice of(DesignPort port) {
        return new PortSlice(port, 0, port.bits(), true);
    }

    /** Reads {@code name}, {@code name[7]} or {@code name[7:4]}. {@code find} gives the port of a name. */
    public static PortSlice parse(String text, Function<String, DesignPort> find) {
        Matcher parts = TEXT.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInput(Names.quote(text) + " is not a port. Write NAME, NAME[BIT] or NAME[HIGH:LOW].");
        }
        DesignPort port = find.apply(parts.group(1).strip());
        if (parts.group(2) == null) {
            return of(port);
        }
        int high = port.place(Integer.parseInt(parts.group(2)));
        int low = parts.group(3) == null ? high : port.place(Integer.parseInt(parts.group(3)));
        if (low < 0 || high < low) {
            throw new BadInput(Names.quote(text) + " is no slice of " + Names.printable(port.name()) + "[" + port.left()
                    + ":" + port.right() + "]. Use its own indices, in its own order.");
        }
        return new PortSlice(port, low, high - low + 1, false);
    }

    public String text() {
        int way = port.left() >= port.right() ? 1 : -1;
        return Names.printable(port.name())
                + (isWhole()
                        ? ""
                        : "[" + (bits == 1 ? "" : (port.right() + way * (low + bits - 1)) + ":")
                                + (port.right() + way * low) + "]");
    }

    /** Refuses bits that cannot carry every value of a type. Plain bits carry either sign. */
    public void requireRoomFor(String name, Range type) {
        DesignPort.PortEncoding encoding = isWhole() ? port.encoding() : DesignPort.PortEncoding.BITS;
        String stated = "the rule's " + name + " is " + RuleTypes.text(type) + ", and the port " + text();
        if (encoding == DesignPort.PortEncoding.INTEGER && !port.values().contains(type)) {
            throw new BadInput(stated + " holds " + port.values() + ". Change one of the two types.");
        }
        if (bits < type.bits() || bits > Long.SIZE - Bits.flag(!type.isSigned())) {
            throw new BadInput(stated + " has " + Decimals.counted(bits, "bit")
                    + ". Change the rule's type, or name the right port or slice with --port " + name + "=PORT.");
        }
        if (encoding == DesignPort.PortEncoding.UNSIGNED
                ? type.isSigned()
                : encoding == DesignPort.PortEncoding.SIGNED
                        && !Range.ofBits(bits, true).contains(type)) {
            throw new BadInput(stated + " is " + Names.key(encoding)
                    + ". Change the sign of one; to take the bits as they are, name the slice "
                    + Names.printable(port.name()) + "[" + port.left() + ":" + port.right() + "].");
        }
    }

    /** Whether its bits are read as two's complement, given the rule's type. */
    public boolean isSigned(Range type) {
        return type.isSigned()
                || (isWhole()
                        && (port.encoding() == DesignPort.PortEncoding.SIGNED
                                || (port.encoding() == DesignPort.PortEncoding.INTEGER
                                        && port.values().isSigned())));
    }
}
