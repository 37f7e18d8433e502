package dev.bitspike.internal.support;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How users spell enum constants, and what they probably meant when they did not. */
public final class Names {
    private static final int LONGEST_QUOTE = 80;
    private static final int MOST_LISTED = 24;
    private static final int MOST_NAMED = 8;

    private Names() {}

    public static String key(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static <E extends Enum<E>> List<String> keys(Class<E> type) {
        List<String> keys = new ArrayList<>();
        for (E constant : type.getEnumConstants()) {
            keys.add(key(constant));
        }
        return keys;
    }

    public static <E extends Enum<E>> E parse(Class<E> type, String what, String text) {
        int index = keys(type).indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw unknown(what, text, keys(type));
        }
        return type.getEnumConstants()[index];
    }

    /** Refuses {@code text}, naming the nearest known word and listing the rest. */
    public static BadInput unknown(String what, String text, Collection<String> known) {
        String message = "unknown " + what + " " + quote(text) + ". ";
        if (known.isEmpty()) {
            return new BadInput(message + "There is none here; remove it.");
        }
        String typed = text.substring(0, Math.min(text.length(), LONGEST_QUOTE)).toLowerCase(Locale.ROOT);
        String nearest = Collections.min(known, Comparator.comparingInt(word -> distance(typed, word)));
        if (distance(typed, nearest) <= Math.max(2, typed.length() / 3)) {
            message += "Did you mean " + quote(nearest) + "? ";
        }
        String listed = known.stream().limit(MOST_LISTED).map(Names::printable).collect(Collectors.joining(", "));
        return new BadInput(message + "Use one of: " + listed + (known.size() > MOST_LISTED ? ", ..." : "."));
    }

    /** The first few of a list of users' names, and how many more there are. */
    public static String some(List<String> names) {
        return printable(String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size()))))
                + (names.size() > MOST_NAMED ? " and " + Decimals.grouped(names.size() - MOST_NAMED) + " more" : "");
    }

    /** A user's text for a message: quoted, on one line and of bounded length. */
    public static String quote(String text) {
        return "'" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    /** The text with control characters replaced, so that it cannot steer a terminal or break a line. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return out.toString();
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
