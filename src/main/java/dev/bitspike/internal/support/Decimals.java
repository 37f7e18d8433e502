package dev.bitspike.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers to and from text, the same in every locale and on every JDK. */
public final class Decimals {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");
    private static final Pattern HEX = Pattern.compile("([-+]?)0[xX](\\p{XDigit}{1,13})");

    private Decimals() {}

    /** The finite number that the text spells in decimal or as {@code 0x} hex; NaN if it spells none. */
    public static double parse(String text) {
        String plain = text.replace('\u2212', '-');
        if (NUMBER.matcher(plain).matches()) {
            double value = Double.parseDouble(plain);
            return Double.isFinite(value) ? value : Double.NaN;
        }
        Matcher hex = HEX.matcher(plain);
        return hex.matches() ? (double) Long.parseLong(hex.group(1) + hex.group(2), 16) : Double.NaN;
    }

    public static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) <= 0x1p53;
    }

    /** For messages: whole numbers in full, others to nine significant digits. */
    public static String show(double value) {
        return isWhole(value) ? Long.toString((long) value) : significant(value, 9);
    }

    /** Rounded to at most so many significant digits, with an exponent only when very large or small. */
    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) < 1e15 && Math.abs(value) >= 1e-6 ? rounded.toPlainString() : rounded.toString();
    }

    /** With commas between thousands. */
    public static String grouped(long value) {
        StringBuilder text = new StringBuilder(Long.toString(value));
        for (int at = text.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
            text.insert(at, ',');
        }
        return text.toString();
    }

    /** A count with its noun: "1 step", "2,000 steps". */
    public static String counted(long count, String noun) {
        return grouped(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** For a table: three digits, or a whole number with commas from 1,000 on. NaN is a dash. */
    public static String readable(double value) {
        return Double.isNaN(value)
                ? "-"
                : Math.abs(value) >= 1000 && Math.abs(value) < 1e15
                        ? grouped(Math.round(value))
                        : significant(value, 3);
    }
}
