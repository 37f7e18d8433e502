package dev.bitspike.internal.check;

import dev.bitspike.internal.formats.Table;
import dev.bitspike.internal.model.Range;
import java.util.regex.Pattern;

/** The cells of a device's file. A simulator prints an undriven or unknown value as letters; such a reading is NaN, and equals nothing. */
final class Readings {
    private static final Pattern UNKNOWN = Pattern.compile("(?i)(?!0x\\p{XDigit}+$)-?(?:\\d*+[xzuw?]++)++\\d*+|nan");
    private static final int LONGEST = 80;

    private Readings() {}

    static boolean isUnknown(Table table, int column) {
        String text = table.text(column);
        return text.length() <= LONGEST
                && !text.chars().allMatch(c -> c >= '+' && c <= '9')
                && UNKNOWN.matcher(text).matches();
    }

    static double read(Table table, int column) {
        return isUnknown(table, column) ? Double.NaN : (double) table.integer(column, new Range(-(1L << 53), 1L << 53));
    }
}
