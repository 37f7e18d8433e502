package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams a value change dump, as IEEE 1364 defines it. It keeps nothing that it has handed over, so a dump may have any size. */
final class VcdReader implements AutoCloseable {
    /** The most characters of a word, or of a declaration. A comment may have any length. */
    private static final int LONGEST = 1 << 20;

    private static final Pattern RANGE = Pattern.compile("\\[(-?\\d{1,7})(?::(-?\\d{1,7}))?]");
    private static final Pattern SIZE = Pattern.compile("[1-9]\\d{0,6}");
    private static final String END = "$end";
    private static final String DIGITS = "01xzXZuUwWlLhH-";

    /**
     * A declared signal, or a part of one. Several may share a code.
     *
     * @param scope the path of its scope with a dot at the end, or empty
     */
    record VcdVariable(String scope, String name, String code, int left, int right) {
        int bits() {
            return Math.abs(left - right) + 1;
        }
    }

    /** What ends the changes of one moment. */
    enum Boundary {
        TIME,
        DUMP_OFF,
        END
    }

    private final Path path;
    private final Reader reader;
    private final char[] buffer = new char[1 << 16];
    private final StringBuilder word = new StringBuilder();
    private int position;
    private int filled;
    private long line = 1;
    private String time = "";

    /** Reads the declarations. */
    VcdReader(Path path, Consumer<VcdVariable> declared) {
        this.path = path;
        try {
            reader = TextFile.open(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        try {
            readDeclarations(declared);
        } catch (BadInput refused) {
            close();
            throw refused;
        }
    }

    private void readDeclarations(Consumer<VcdVariable> declared) {
        Deque<Integer> outerLengths = new ArrayDeque<>();
        String scope = "";
        for (String keyword = next(); !keyword.equals("$enddefinitions"); keyword = next()) {
            if (!keyword.startsWith("$")) {
                throw error(
                        keyword.isEmpty()
                                ? "the file ends before its definitions do. Let the simulation finish, or call $dumpflush."
                                : Names.quote(keyword)
                                        + " is no VCD keyword. Give a VCD file; convert an FST with fst2vcd.");
            }
            if (!keyword.equals("$scope") && !keyword.equals("$var")) {
                skipCommand(keyword);
            }
            if (keyword.equals("$scope")) {
                List<String> parts = untilEnd(keyword);
                outerLengths.push(scope.length());
                scope += (parts.size() > 1 ? unescaped(parts.get(1)) : "") + ".";
            } else if (keyword.equals("$upscope") && !outerLengths.isEmpty()) {
                scope = scope.substring(0, outerLengths.pop());
            } else if (keyword.equals("$var")) {
                declared.accept(variable(untilEnd(keyword), scope));
            }
        }
        skipCommand("$enddefinitions");
    }

    private static String unescaped(String name) {
        return name.startsWith("\\") ? name.substring(1) : name;
    }

    /** Indices that do not count the variable's bits belong to its name, as in a word of an array. */
    private VcdVariable variable(List<String> parts, String scope) {
        if (parts.size() < 4 || !SIZE.matcher(parts.get(1)).matches()) {
            throw error("a $var lacks its type, size, code or name. Write the file again.");
        }
        int bits = Integer.parseInt(parts.get(1));
        String name = unescaped(String.join("", parts.subList(3, parts.size())));
        int open = name.lastIndexOf('[');
        Matcher range = open > 0 ? RANGE.matcher(name).region(open, name.length()) : null;
        if (range != null && range.matches()) {
            int left = Integer.parseInt(range.group(1));
            int right = range.group(2) == null ? left : Integer.parseInt(range.group(2));
            if (Math.abs(left - right) + 1 == bits) {
                return new VcdVariable(scope, name.substring(0, open), parts.get(2), left, right);
            }
            name = range.group(2) == null ? name : name.substring(0, open);
        }
        return new VcdVariable(scope, name, parts.get(2), bits - 1, 0);
    }

    private List<String> untilEnd(String keyword) {
        List<String> parts = new ArrayList<>();
        long from = line;
        long length = 0;
        for (String part = next(); !part.equals(END); part = next()) {
            length += part.length() + 1;
            if (part.isEmpty()) {
                throw unended(keyword, from);
            }
            if (length > LONGEST) {
                line = from;
                throw error("this " + keyword + " has no $end within " + Decimals.grouped(LONGEST)
                        + " characters, which is the limit. Shorten it, or remove it.");
            }
            parts.add(part);
        }
        return parts;
    }

    /** Keeps only enough of each word to tell it from $end. */
    private void skipCommand(String keyword) {
        long from = line;
        int enough = END.length() + 1;
        for (String part = next(enough); !part.equals(END); part = next(enough)) {
            if (part.isEmpty()) {
                throw unended(keyword, from);
            }
        }
    }

    private BadInput unended(String keyword, long from) {
        line = from;
        return error(
                "this " + Names.printable(keyword) + " has no $end. Let the simulation finish, or call $dumpflush.");
    }

    /** Empty at the end of the file. */
    private String next() {
        return next(Integer.MAX_VALUE);
    }

    private String next(int mostKept) {
        word.setLength(0);
        while (position < filled || fill()) {
            char letter = buffer[position];
            if (letter > ' ') {
                if (word.length() < mostKept) {
                    word.append(letter);
                }
            } else if (!word.isEmpty()) {
                break;
            } else if (letter == '\n') {
                line++;
            }
            position++;
        }
        return word.toString();
    }

    private boolean fill() {
        if (word.length() > LONGEST) {
            throw error("a word is longer than " + Decimals.grouped(LONGEST)
                    + " characters, which is the limit. Leave that signal out of the dump.");
        }
        try {
            filled = reader.read(buffer);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        position = 0;
        return filled > 0;
    }

    /** Hands over the code and the digits of each change until time moves on or the dump stops. */
    Boundary readMoment(BiConsumer<String, String> change) {
        for (String item = next(); !item.isEmpty(); item = next()) {
            char kind = item.charAt(0);
            if (kind == '#') {
                if (!item.equals(time)) {
                    time = item;
                    return Boundary.TIME;
                }
            } else if (item.equals("$comment")) {
                skipCommand(item);
            } else if (item.equals("$dumpoff")) {
                skipValues();
                return Boundary.DUMP_OFF;
            } else if ("bBrRsS".indexOf(kind) >= 0) {
                change.accept(next(), kind == 'b' || kind == 'B' ? item.substring(1) : "x");
            } else if (DIGITS.indexOf(kind) >= 0) {
                change.accept(item.length() > 1 ? item.substring(1) : next(), item.substring(0, 1));
            } else if (kind != '$') {
                throw error(Names.quote(item) + " is no change of a value. Write the file again.");
            }
        }
        return Boundary.END;
    }

    private void skipValues() {
        String item = next();
        while (!item.isEmpty() && !item.equals(END)) {
            item = next();
        }
    }

    BadInput error(String message) {
        return new BadInput(path + ":" + line + ": " + message);
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
    }
}
