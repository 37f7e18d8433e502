package dev.bitspike.internal.io.text;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import java.io.Reader;
import java.util.function.BiFunction;

/** Feeds the YAML parser, and stops it inside an endless value or comment, which it would hold many times over before it reported it. */
final class GuardedText extends Reader {
    /** The parser reads this much at once. */
    static final int BUFFER = 1 << 16;

    private final String text;
    private final BiFunction<Integer, String, BadInput> refusal;
    private int position;
    private int line = 1;
    /** Where the line began, or where reading stood when the parser last reported something, if that is later. */
    private int start;

    /** {@code refusal} gets the line, and a piece of what is too long. */
    GuardedText(String text, BiFunction<Integer, String, BadInput> refusal) {
        this.text = text;
        this.refusal = refusal;
    }

    void noteProgress() {
        start = position;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        if (position - start > Limits.VALUE_CHARACTERS + BUFFER) {
            throw refusal.apply(line, text.substring(start, start + BUFFER));
        }
        int count = Math.min(length, text.length() - position);
        for (int k = 0; k < count; k++) {
            into[offset + k] = text.charAt(position++);
            if (into[offset + k] == '\n') {
                line++;
                start = position;
            }
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public void close() {}
}
