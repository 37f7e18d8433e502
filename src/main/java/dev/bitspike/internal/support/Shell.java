package dev.bitspike.internal.support;

/** Text for a user to paste into a POSIX shell. */
public final class Shell {
    private Shell() {}

    /** The text as one word, quoted if it has to be. */
    public static String word(String text) {
        return text.matches("[\\w./:=,+@-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
