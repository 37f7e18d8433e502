package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Streams the changes of a value change dump, as IEEE 1364 defines it. */
final class VcdReader implements AutoCloseable {
    /** A declared signal. Several may share a code. */
    record VcdSignal(String path, String code, int left, int right) {}

    private final Path path;
    private final BufferedReader reader;
    private final List<VcdSignal> signals = new ArrayList<>();
    private StringTokenizer words = new StringTokenizer("");
    private long line;

    VcdReader(Path path) {
        this.path = path;
        try {
            reader = TextFile.open(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        try {
            readDeclarations();
        } catch (BadInput refused) {
            close();
            throw refused;
        }
    }

    private void readDeclarations() {
        List<String> scopes = new ArrayList<>();
        for (String word = next(); !word.equals("$enddefinitions"); word = next()) {
            if (!word.startsWith("$")) {
                throw error(
                        word.isEmpty()
                                ? "the file ends before its definitions do. Let the simulation finish, or call $dumpflush."
                                : Names.quote(word)
                                        + " is no VCD keyword. Give a VCD file; convert an FST with fst2vcd.");
            }
            List<String> parts = untilEnd();
            if (word.equals("$scope") && parts.size() > 1) {
                scopes.add(parts.get(1));
            } else if (word.equals("$upscope") && !scopes.isEmpty()) {
                scopes.remove(scopes.size() - 1);
            } else if (word.equals("$var")) {
                declare(parts, scopes);
            }
        }
        untilEnd();
    }

    private void declare(List<String> parts, List<String> scopes) {
        Matcher name = Pattern.compile("(.+?)(?:\\[(-?\\d{1,6}):(-?\\d{1,6})])?")
                .matcher(parts.size() < 4 ? "" : String.join("", parts.subList(3, parts.size())));
        if (!name.matches() || !parts.get(1).matches("[1-9]\\d{0,6}")) {
            throw error("a $var lacks its type, size, code or name. Write the file again.");
        }
        int bits = Integer.parseInt(parts.get(1));
        boolean ranged = name.group(2) != null
                && Math.abs(Integer.parseInt(name.group(2)) - Integer.parseInt(name.group(3))) + 1 == bits;
        signals.add(new VcdSignal(
                Stream.concat(scopes.stream(), Stream.of(name.group(1))).collect(Collectors.joining(".")),
                parts.get(2),
                ranged ? Integer.parseInt(name.group(2)) : bits - 1,
                ranged ? Integer.parseInt(name.group(3)) : 0));
    }

    private List<String> untilEnd() {
        List<String> parts = new ArrayList<>();
        for (String word = next(); !word.isEmpty() && !word.equals("$end"); word = next()) {
            parts.add(word);
        }
        return parts;
    }

    /** Empty at the end of the file. */
    private String next() {
        try {
            while (!words.hasMoreTokens()) {
                String text = reader.readLine();
                if (text == null) {
                    return "";
                }
                line++;
                words = new StringTokenizer(text);
            }
            return words.nextToken();
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
    }

    List<VcdSignal> signals() {
        return signals;
    }

    /** Hands over the code and the digits of each change until time moves on. Returns false at the end of the file. */
    boolean readInstant(BiConsumer<String, String> change) {
        for (String word = next(); !word.isEmpty(); word = next()) {
            char kind = Character.toLowerCase(word.charAt(0));
            if (kind == '#') {
                return true;
            }
            if (word.equals("$comment")) {
                untilEnd();
            } else if (word.equals("$dumpoff")) {
                throw error("the dump is switched off here, so steps are missing. Dump the whole run.");
            } else if (kind == 'b' || kind == 'r' || kind == 's') {
                change.accept(next(), kind == 'b' ? word.substring(1) : "x");
            } else if (kind != '$') {
                change.accept(word.substring(1), word.substring(0, 1));
            }
        }
        return false;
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
