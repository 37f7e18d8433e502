package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Types and whole numbers as a rule writes them. */
public final class RuleTypes {
    private static final Pattern WORD = Pattern.compile("([us])(\\d{1,9})");
    private static final Pattern ENDS = Pattern.compile("([^.]+)\\.\\.([^.]+)");
    private static final Pattern INTEGER = Pattern.compile("([-+]?)\\s*(?:0[xX](\\p{XDigit}{1,40})|(\\d{1,40}))");

    private RuleTypes() {}

    /** Reads {@code uN}, {@code sN} or {@code LOW..HIGH}. */
    public static Range parse(String text) {
        Matcher word = WORD.matcher(text.strip());
        if (word.matches()) {
            boolean signed = word.group(1).equals("s");
            int bits = Integer.parseInt(word.group(2));
            if (bits < 1 || bits > (signed ? Long.SIZE : Long.SIZE - 1)) {
                throw new BadInput("the type " + Names.quote(text)
                        + " does not fit 64 signed bits, or has no bits. Use u1 ... u63 or s1 ... s64.");
            }
            return Range.ofBits(bits, signed);
        }
        Matcher ends = ENDS.matcher(text);
        if (!ends.matches()) {
            throw new BadInput(
                    Names.quote(text) + " is not a type. Write uN, sN or LOW..HIGH, such as u8, s12 or -7..7.");
        }
        Range range = new Range(integer(ends.group(1)), integer(ends.group(2)));
        if (range.isEmpty()) {
            throw new BadInput("the type " + Names.quote(text) + " is empty. Write its lower end first.");
        }
        return range;
    }

    public static String text(Range type) {
        return type.equals(Range.ofBits(type.bits(), type.isSigned()))
                ? (type.isSigned() ? "s" : "u") + type.bits()
                : type.min() + ".." + type.max();
    }

    /** A decimal or {@code 0x} number, exactly: a double would lose the low bits of a wide one. */
    public static long integer(String text) {
        Matcher number = INTEGER.matcher(text.strip());
        if (!number.matches()) {
            throw new BadInput(
                    Names.quote(text.strip()) + " is not a whole number. Write one such as 100, -3 or 0x7f.");
        }
        BigInteger value = number.group(2) != null
                ? new BigInteger(number.group(1) + number.group(2), 16)
                : new BigInteger(number.group(1) + number.group(3));
        if (value.bitLength() >= Long.SIZE) {
            throw new BadInput(Names.quote(text.strip()) + " passes 64 bits. Use a smaller number.");
        }
        return value.longValue();
    }
}
