package dev.bitspike.internal.io.text;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A CSV file with named columns, read a row at a time, whatever its delimiter, title rows, header case and column order. */
public final class CsvTable implements AutoCloseable {
    private static final int TITLE_LINES = 100;

    /** What GHDL, Questa and Vivado put before the text of a VHDL report. */
    private static final String REPORT = "(?:(?:\\*\\* )?Note: |\\S+:\\(report note\\): )?";

    private static final Pattern HEADER_PREFIX = Pattern.compile("^\\s*(?:#|//|%)? *" + REPORT);

    private final Path path;
    private final List<String> known;
    private final CsvRows rows;
    private final List<String> columns;
    private List<String> row = List.of();
    private int[] guarded = {};

    /** Finds the header: the first line with all of {@code required}, which are among the {@code known} names. */
    public CsvTable(Path path, List<String> known, List<String> required) {
        this(path, known, required, Map.of(), false);
    }

    /** A table inside a simulator's log, which may have a long preamble and a prefix on each line. {@code aliases} gives the known name of each other name. */
    public static CsvTable inLog(Path path, List<String> known, List<String> required, Map<String, String> aliases) {
        return new CsvTable(path, known, required, aliases, true);
    }

    private CsvTable(Path path, List<String> known, List<String> required, Map<String, String> aliases, boolean log) {
        this.path = path;
        this.known = known;
        rows = new CsvRows(path);
        try {
            columns = findHeader(required, aliases, log);
        } catch (BadInput refused) {
            rows.close();
            throw refused;
        }
    }

    private List<String> findHeader(List<String> required, Map<String, String> aliases, boolean log) {
        List<String> nearest = List.of();
        for (int line = 0;
                line
                        < Math.min(
                                log ? Integer.MAX_VALUE : TITLE_LINES,
                                rows.head().size());
                line++) {
            String whole = rows.head().get(line);
            // Only the start of a line is trimmed, and only if it has a prefix, since a leading tab is an unnamed
            // column.
            Matcher prefix = HEADER_PREFIX.matcher(whole);
            String text = prefix.lookingAt() && !prefix.group().isBlank() ? whole.substring(prefix.end()) : whole;
            List<String> best = List.of();
            char delimiter = ',';
            boolean numbers = false;
            for (char each : (text.contains(",") ? "," + CsvRows.DELIMITERS : CsvRows.DELIMITERS).toCharArray()) {
                List<String> names = CsvRows.split(text, each).stream()
                        .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[\\s\\h-]+", "_"))
                        .map(name -> aliases.getOrDefault(name, name))
                        .toList();
                numbers |= names.size() > 1 && names.stream().allMatch(CsvRows::isNumber);
                if (recognised(names) > recognised(best)) {
                    best = names;
                    delimiter = each;
                }
            }
            if (best.containsAll(required) && recognised(best) >= Math.max(1, Math.min(2, best.size()))) {
                for (String name : known) {
                    if (best.indexOf(name) != best.lastIndexOf(name)) {
                        throw new BadInput(
                                path + ":" + (line + 1) + ": two columns give " + name + ". Remove or rename one.");
                    }
                }
                rows.start(delimiter, line + 1);
                if (log && text.length() < whole.length()) {
                    rows.strip(Pattern.compile("^" + (isTranscript(line) ? "#? *" : " *") + REPORT));
                }
                return best;
            }
            nearest = recognised(best) > recognised(nearest) ? best : nearest;
            if (numbers) {
                break;
            }
        }
        List<String> found = nearest;
        List<String> missing =
                required.stream().filter(name -> !found.contains(name)).toList();
        String problem = rows.head().isEmpty()
                ? "the file is empty"
                : found.isEmpty() || missing.isEmpty()
                        ? "no header names the columns"
                        : "the header " + Names.quote(String.join(",", found)) + " lacks "
                                + String.join(" and ", missing);
        throw new BadInput(
                path + ": " + problem + ". Begin with a line of column names from: " + String.join(",", known));
    }

    /** Questa begins every line with #. In other files a header may, but a row that does is a comment. */
    private boolean isTranscript(int header) {
        List<String> rest = rows.head().subList(header, rows.head().size());
        return rest.get(0).startsWith("#")
                && rest.stream().noneMatch(line -> line.matches("[^#].*\\d.*[,;\\s].*\\d|\\s*\\d.*"));
    }

    private long recognised(List<String> names) {
        return names.stream().filter(known::contains).count();
    }

    /** For files where a misspelt column would silently lose its values. A column of remarks is let through. */
    public void refuseUnknownNumbers() {
        guarded = IntStream.range(0, columns.size())
                .filter(column -> unknownColumns().contains(columns.get(column)))
                .toArray();
    }

    /** The names that the reader does not know, apart from the unnamed index that pandas writes. */
    public List<String> unknownColumns() {
        return columns.stream()
                .filter(name -> !known.contains(name) && !name.isEmpty() && !name.startsWith("unnamed:"))
                .toList();
    }

    /** The header's names, in lower case. */
    public List<String> columns() {
        return columns;
    }

    /** A column's position; -1 if the file lacks it. */
    public int column(String name) {
        return columns.indexOf(name);
    }

    /** Moves to the next row that is not blank or a comment. */
    public boolean next() {
        return next(cells -> false);
    }

    /** The same, also passing over the lines whose cells {@code skips} accepts. */
    public boolean next(Predicate<List<String>> skips) {
        do {
            row = rows.next();
        } while (!row.isEmpty() && ((CsvRows.isComment(row.get(0)) && column("population") != 0) || skips.test(row)));
        if (row.size() > columns.size()) {
            throw error("the row has " + row.size() + " cells and the header " + columns.size()
                    + ". If a comma is both delimiter and decimal mark, save with semicolons or decimal points.");
        }
        for (int column : guarded) {
            if (isNumber(text(column))) {
                throw Names.unknown("column", columns.get(column), known).at(path.toString());
            }
        }
        return !row.isEmpty();
    }

    /** Whether a cell spells a number, with either decimal mark. */
    public static boolean isNumber(String cell) {
        return CsvRows.isNumber(cell);
    }

    /** The cell, without padding; empty if the row stops before it. */
    public String text(int column) {
        return column < row.size() ? row.get(column) : "";
    }

    public double number(int column) {
        try {
            return rows.number(text(column));
        } catch (BadInput refused) {
            throw refused.at(place(column));
        }
    }

    public long integer(int column, Range range) {
        double value = number(column);
        try {
            return Math.abs(value) < 0x1p53 ? range.require(value) : wideInteger(text(column), range);
        } catch (BadInput refused) {
            throw refused.at(place(column));
        }
    }

    /** A double has no room for the low bits of a number past 2^53, so its digits are read again. */
    private static long wideInteger(String cell, Range range) {
        if (!cell.matches("[-+]?\\d{1,19}")
                || new BigInteger(cell).bitLength() >= Long.SIZE
                || !range.contains(Long.parseLong(cell))) {
            throw new BadInput(Names.quote(cell) + " is out of range, or not exact. Use an integer in " + range
                    + ", with all of its digits.");
        }
        return Long.parseLong(cell);
    }

    public double quantity(int column, Dimension dimension) {
        try {
            return dimension.parse(rows.withPoint(text(column)));
        } catch (BadInput refused) {
            throw refused.at(place(column));
        }
    }

    public long line() {
        return rows.line();
    }

    /** The file, line and column of a cell of this row. */
    public String place(int column) {
        return path + ":" + rows.line() + ": " + Names.printable(columns.get(column));
    }

    public BadInput error(String message) {
        return new BadInput(path + ":" + rows.line() + ": " + message);
    }

    @Override
    public void close() {
        rows.close();
    }
}
