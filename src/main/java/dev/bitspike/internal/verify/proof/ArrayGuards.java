package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.verify.design.VerilogText;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Makes a read past the end of an array undefined. Where Yosys turns an array into registers, it drops the index's high
 * bits, and so would read some other word.
 */
final class ArrayGuards {
    /** A line on which Yosys found a read of such an array. */
    record ArrayRead(String array, String file, int line) {}

    private static final Pattern READ =
            Pattern.compile("\\$mem2reg_rd\\$\\\\(?:\\S*\\.)?([^\\s$.]+)\\$(rtl/[\\w.]+):(\\d+)\\$\\d+_ADDR");

    private final Set<ArrayRead> reads;
    private final Set<ArrayRead> guarded = new HashSet<>();

    /** From the design as Yosys has it before any pass. */
    ArrayGuards(String rtlil) {
        reads = READ.matcher(rtlil)
                .results()
                .map(read -> new ArrayRead(read.group(1), read.group(2), Integer.parseInt(read.group(3))))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    List<ArrayRead> all() {
        return List.copyOf(reads);
    }

    /** Those that {@link #guard} has not found in the text, such as one that a macro writes. */
    List<ArrayRead> unguarded() {
        return reads.stream().filter(read -> !guarded.contains(read)).toList();
    }

    /** The file's text, with its lines where they were. */
    String guard(String file, String text) {
        String arrays = reads.stream()
                .filter(read -> read.file().equals(file))
                .map(read -> Pattern.quote(read.array()))
                .distinct()
                .collect(Collectors.joining("|"));
        if (arrays.isEmpty()) {
            return text;
        }
        String code = VerilogText.withoutComments(text);
        StringBuilder result = new StringBuilder();
        List<MatchResult> uses = Pattern.compile("(?<![\\w$.])(" + arrays + ")\\s*\\[")
                .matcher(code)
                .results()
                .toList();
        Map<Integer, String> insertions = new TreeMap<>();
        for (MatchResult use : uses) {
            ArrayRead read = new ArrayRead(use.group(1), file, VerilogText.line(code, use.start()));
            int indexEnd = closed(code, use.end() - 1);
            int end = indexEnd;
            for (int next = skipSpace(code, end);
                    next < code.length() && code.charAt(next) == '[';
                    next = skipSpace(code, end)) {
                end = closed(code, next);
            }
            if (reads.contains(read) && !isTarget(code, use.start(), end)) {
                guarded.add(read);
                String word = code.substring(use.start(), end);
                // The x is signed and no wider than the word, so that the ?: keeps the width and the signedness of the
                // read.
                String undefined = end == indexEnd
                        ? "$signed({($bits(" + read.array() + ") / $size(" + read.array() + ")){1'bx}})"
                        : "1'sbx ^ (1'bx ? " + word + " : ~" + word + ")";
                String guard = "($unsigned(" + code.substring(use.end(), indexEnd - 1) + ") > $high(" + read.array()
                        + ") ? " + undefined + " : ";
                insertions.merge(use.start(), guard.replaceAll("\\s", " "), String::concat);
                insertions.merge(end, ")", String::concat);
            }
        }
        int copied = 0;
        for (Map.Entry<Integer, String> insertion : insertions.entrySet()) {
            result.append(text, copied, insertion.getKey()).append(insertion.getValue());
            copied = insertion.getKey();
        }
        return result.append(text, copied, text.length()).toString();
    }

    private static int skipSpace(String code, int from) {
        int at = from;
        while (at < code.length() && Character.isWhitespace(code.charAt(at))) {
            at++;
        }
        return at;
    }

    /** The place after the bracket that closes the one at {@code open}. */
    private static int closed(String code, int open) {
        int at = open;
        int depth = 0;
        do {
            depth += code.charAt(at) == '[' ? 1 : code.charAt(at) == ']' ? -1 : 0;
            at++;
        } while (depth > 0 && at < code.length());
        return at;
    }

    /** Whether the use is declared or assigned to: it stands in no parenthesis or index, and before its statement's assignment. */
    private static boolean isTarget(String code, int start, int end) {
        int depth = 0;
        int floor = 0;
        boolean assigned = false;
        for (int at = code.lastIndexOf(';', start) + 1; at < start; at++) {
            char each = code.charAt(at);
            depth += each == '(' || each == '[' ? 1 : each == ')' || each == ']' ? -1 : 0;
            // The last part of a for loop's header ends in a parenthesis that was opened before it.
            assigned = depth >= floor && (assigned || (each == '=' && depth == floor));
            floor = Math.min(floor, depth);
        }
        String next = code.substring(end, Math.min(code.length(), skipSpace(code, end) + 2))
                .strip();
        return next.matches("=[^=]?")
                || (depth == floor
                        && !assigned
                        && next.matches("(?s)<=|[;,}].?")
                        && !code.substring(0, start).stripTrailing().endsWith("return"));
    }
}
