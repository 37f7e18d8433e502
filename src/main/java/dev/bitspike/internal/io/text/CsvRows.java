package dev.bitspike.internal.io.text;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of any delimited file, trimmed and without the blank ones. Every table and matrix is read through this. */
public final class CsvRows implements AutoCloseable {
    /** In the order in which they win a tie; a space stands for any run of white space. */
    public static final String DELIMITERS = ";\t,| ";

    private static final int HEAD = 1 << 18;

    /** A row is held as strings, which take about 128 bytes a cell with their lists. */
    private static final int MOST_CELLS =
            (int) Math.min(Limits.LINE_CHARACTERS / 2, Runtime.getRuntime().maxMemory() / 128);

    private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final Path path;
    private final BufferedReader reader;
    private final List<String> head;
    private Iterator<CsvRecord> records = Collections.emptyIterator();
    private char delimiter = ',';
    private int skipped;
    private @Nullable Pattern prefix;
    private long line;

    public CsvRows(Path path) {
        this.path = path;
        try {
            reader = TextFile.open(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        try {
            reader.mark(HEAD + 1);
            char[] start = new char[HEAD];
            int length = 0;
            for (int count = 0; count >= 0 && length < HEAD; count = reader.read(start, length, HEAD - length)) {
                length += count;
            }
            reader.reset();
            List<String> lines = new String(start, 0, length).lines().toList();
            head = length == HEAD && lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
        } catch (IOException e) {
            close();
            throw TextFile.unreadable(path, e);
        }
    }

    /** The first lines, from which a caller works out the dialect. */
    public List<String> head() {
        return head;
    }

    /** One line's cells under a delimiter. */
    public static List<String> split(String line, char delimiter) {
        Iterator<CsvRecord> one = parser(new StringReader(line), delimiter);
        return one.hasNext() ? cells(one.next().getFields(), delimiter) : List.of();
    }

    /** From now on, text that matches at the start of a line is not part of its first cell. */
    void strip(Pattern linePrefix) {
        prefix = linePrefix;
    }

    /** Begins reading after so many lines. */
    public void start(char chosen, int skip) {
        delimiter = chosen;
        skipped = skip;
        line = skip;
        try {
            for (int i = 0; i < skip; i++) {
                reader.readLine();
            }
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        records = parser(reader, chosen);
    }

    /** The next row without its empty last cells; an empty list at the end. */
    public List<String> next() {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = skipped + record.getStartingLineNumber();
                List<String> cells = cells(withoutPrefix(record.getFields()), delimiter);
                if (cells.size() > MOST_CELLS) {
                    throw tooLong(line);
                }
                if (!cells.isEmpty()) {
                    return cells;
                }
            }
            return List.of();
        } catch (UncheckedIOException e) {
            throw TextFile.unreadable(path, requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadInput refused) {
                throw refused;
            }
            throw tooLong(line + 1);
        }
    }

    private BadInput tooLong(long at) {
        return new BadInput(path + ":" + at + ": a quote is never closed, or a row is past the limit of "
                + Decimals.grouped(Limits.LINE_CHARACTERS) + " characters or, in this Java heap, "
                + Decimals.grouped(MOST_CELLS) + " cells. Mend it, or use .npy.");
    }

    private List<String> withoutPrefix(List<String> fields) {
        if (prefix == null) {
            return fields;
        }
        List<String> stripped = new ArrayList<>(fields);
        stripped.set(0, prefix.matcher(fields.get(0)).replaceFirst(" "));
        return stripped;
    }

    public long line() {
        return line;
    }

    /** The cell with a decimal comma made a point. One that could as well separate thousands is refused. */
    public String withPoint(String cell) {
        boolean comma = cell.indexOf(',') >= 0;
        if ((comma || delimiter == ';')
                && THOUSANDS.matcher(cell).matches()
                && (cell.endsWith("000") || (comma && delimiter != ';'))) {
            throw new BadInput(
                    Names.quote(cell)
                            + " is ambiguous: its separator may mark decimals or thousands. Save the numbers without thousands separators, and not with exactly three decimals.");
        }
        return comma ? cell.replace(',', '.') : cell;
    }

    public double number(String cell) {
        long digits = 0;
        int at = cell.startsWith("-") ? 1 : 0;
        int first = at;
        for (; at < cell.length() && at < 15 && cell.charAt(at) >= '0' && cell.charAt(at) <= '9'; at++) {
            digits = digits * 10 + (cell.charAt(at) - '0');
        }
        if (at == cell.length() && at > first) {
            return (double) (first == 1 ? -digits : digits);
        }
        if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
            return cell.length() == 4 ? 1 : 0;
        }
        double value = Decimals.parse(withPoint(cell));
        if (Double.isNaN(value)) {
            throw new BadInput((cell.isEmpty() ? "the cell is empty" : Names.quote(cell) + " is not a number")
                    + ". Write a plain number, such as 12 or -0.5.");
        }
        return value;
    }

    /** A spreadsheet's error, such as #N/A, is no comment. */
    public static boolean isComment(String cell) {
        return cell.startsWith("#") && !cell.matches("#[A-Z/0]+[!?]?|##+");
    }

    public static boolean isNumber(String cell) {
        return !Double.isNaN(Decimals.parse(cell.replace(',', '.')));
    }

    private static Iterator<CsvRecord> parser(Reader text, char delimiter) {
        CsvRecordHandler handler = CsvRecordHandler.of(limits -> limits.maxFields(MOST_CELLS)
                .maxFieldSize(Limits.LINE_CHARACTERS)
                .maxRecordSize(Limits.LINE_CHARACTERS));
        return CsvReader.builder()
                .fieldSeparator(delimiter == ' ' ? '\0' : delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .maxBufferSize(Limits.LINE_CHARACTERS)
                .build(handler, text)
                .iterator();
    }

    private static List<String> cells(List<String> fields, char delimiter) {
        List<String> raw = delimiter == ' '
                ? Arrays.asList(SPACES.split(trim(String.join("\0", fields)), MOST_CELLS + 1))
                : fields;
        List<String> cells = new ArrayList<>(raw.size());
        for (String cell : raw) {
            cells.add(trim(cell));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** Drops padding, and the quotes that padding hid from the parser. */
    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (from < to && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        boolean quoted = from > 0 && to - from > 1 && cell.charAt(from) == '"' && cell.charAt(to - 1) == '"';
        return quoted ? cell.substring(from + 1, to - 1) : cell.substring(from, to);
    }

    /** Includes the end-of-file mark of old Windows tools. */
    private static boolean isPadding(char c) {
        return c == ' '
                || c == '\t'
                || c == '\u001a'
                || (c > 127 && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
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
