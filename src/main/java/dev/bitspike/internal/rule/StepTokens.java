package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words of one line of a step, with the column of each for messages. */
final class StepTokens {
    static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*'?");

    private static final Pattern TOKEN =
            Pattern.compile(NAME + "|\\d\\w*(?:\\.\\d+)?|>>>|<<<|<<|>>|[=!<>]=|&&|\\|\\||\\.\\.|\\*\\*|\\S");

    /** What to write in place of what other languages have. */
    private static final Map<String, String> FOREIGN = Map.ofEntries(
            Map.entry("&&", "Write and."),
            Map.entry("||", "Write or."),
            Map.entry("!", "Write not."),
            Map.entry("~", "Write not for a truth value, or -x - 1 to invert the bits."),
            Map.entry("&", "Write and for truth values, or wrap(x, uN) for the low bits."),
            Map.entry("|", "Write or for truth values, or + to join separate bits."),
            Map.entry("^", "Write != for truth values, or 1 << n for a power of two."),
            Map.entry("**", "Write 1 << n for a power of two."),
            Map.entry("/", "Divide by a power of two, with >> or round(x, n, MODE)."),
            Map.entry("%", "Write wrap(x, 0..N)."),
            Map.entry("[", "Write wrap(x >> n, uN) for a slice of bits."),
            Map.entry(">>>", "Write >>, which keeps the sign."),
            Map.entry("<<<", "Write <<."),
            Map.entry("=", "Compare with ==, and give each assignment a line of its own, under step: |"),
            Map.entry("if", "Write condition ? a : b."));

    private final List<MatchResult> tokens;
    private final IntFunction<String> placeOfColumn;
    private int next;

    StepTokens(String code, IntFunction<String> placeOfColumn) {
        tokens = TOKEN.matcher(code).results().toList();
        this.placeOfColumn = placeOfColumn;
    }

    /** Empty at the end of the line. */
    String peek() {
        return next < tokens.size() ? tokens.get(next).group() : "";
    }

    String take() {
        String token = peek();
        next++;
        return token;
    }

    boolean takeIf(String token) {
        boolean found = peek().equals(token);
        next += found ? 1 : 0;
        return found;
    }

    void expect(String token, String remedy) {
        if (!takeIf(token)) {
            throw unexpected(Names.quote(token), remedy);
        }
    }

    /** The place of the next token, to pass to {@link #error}. */
    int position() {
        return next;
    }

    BadInput unexpected(String wanted, String remedy) {
        return error(
                next,
                "expected " + wanted + ", but found " + (peek().isEmpty() ? "the end of the line" : Names.quote(peek()))
                        + ". " + FOREIGN.getOrDefault(peek(), remedy));
    }

    BadInput error(int position, String message) {
        int column = position < tokens.size()
                ? tokens.get(position).start()
                : tokens.get(tokens.size() - 1).end();
        return new BadInput(placeOfColumn.apply(column) + ": " + message);
    }

    /** Runs a check, and gives its refusal the place of a token. */
    <T> T located(int position, Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInput refused) {
            throw error(position, String.valueOf(refused.getMessage()));
        }
    }
}
