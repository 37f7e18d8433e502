package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.io.text.CsvTable;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rows of a {@link DeviceFile} as simulators leave them: between their own messages, in decimal or hex, and with letters for unknown values. */
public final class DeviceTable implements AutoCloseable {
    /**
     * The columns that a kind of file may have.
     *
     * @param aliases the column that each of our own port names stands for
     * @param signals those whose absence makes an unknown column of numbers suspect
     * @param labels unread columns that are known to hold no signal
     * @param words for each column that may hold a word in place of a number, the test of that word
     */
    public record Layout(
            List<String> columns,
            List<String> required,
            Map<String, String> aliases,
            List<String> signals,
            List<String> labels,
            Map<String, Predicate<String>> words) {}

    private static final Pattern UNKNOWN = Pattern.compile("(?i)(?!0x\\p{XDigit}+$)-?(?:\\d*+[xzuw?]++)++\\d*+|nan");
    private static final Pattern HEX = Pattern.compile("(?i)(?:0x|\\d*'s?h)?([\\p{XDigit}xzuw?]{1,16})");
    private static final int LONGEST_CELL = 80;

    private final CsvTable table;
    private final Layout layout;
    private final boolean[] hex;
    private final int[] read;
    private final int[] suspects;
    private final List<String> missing;
    private final Path path;
    private long messages;
    private String firstMessage = "";

    public DeviceTable(DeviceFile file, Layout layout) {
        this.layout = layout;
        path = file.path();
        table = CsvTable.inLog(path, layout.columns(), layout.required(), layout.aliases());
        List<String> columns = table.columns();
        List<String> inHex = file.hex().stream()
                .map(name -> layout.aliases().getOrDefault(name, name))
                .toList();
        try {
            requireAmong(
                    "--hex",
                    inHex.stream().filter(name -> !name.equals(DeviceFile.ALL)).toList(),
                    columns);
            requireAmong("--ignore", file.ignored(), table.unknownColumns());
        } catch (BadInput refused) {
            table.close();
            throw refused;
        }
        hex = new boolean[columns.size()];
        for (int column = 0; column < hex.length; column++) {
            hex[column] = inHex.contains(DeviceFile.ALL) || inHex.contains(columns.get(column));
        }
        read = IntStream.range(0, hex.length)
                .filter(column -> layout.columns().contains(columns.get(column)))
                .toArray();
        missing = layout.signals().stream().filter(signal -> column(signal) < 0).toList();
        suspects = table.unknownColumns().stream()
                .filter(name -> !missing.isEmpty()
                        && !file.ignored().contains(name)
                        && !layout.labels().contains(name))
                .mapToInt(this::column)
                .toArray();
    }

    private static void requireAmong(String option, List<String> names, List<String> columns) {
        for (String name : names) {
            if (!columns.contains(name)) {
                throw Names.unknown("column", name, columns).at(option);
            }
        }
    }

    /** Moves to the next row. */
    public boolean next() {
        if (!table.next(this::skipsMessage)) {
            return false;
        }
        for (int column : suspects) {
            String cell = table.text(column);
            if (isValue(column, cell)
                    || (HEX.matcher(cell).matches() && cell.chars().anyMatch(Character::isDigit))) {
                String name = table.columns().get(column);
                throw new BadInput(path + ": unknown column " + Names.quote(name)
                        + " holds numbers, and no column gives " + String.join(" or ", missing)
                        + ". If it is that signal, rename it; if not, add --ignore " + Names.printable(name) + ".");
            }
        }
        return true;
    }

    /**
     * Whether the line is a simulator's message, which neither begins like a row nor has a row's shape. A row with one
     * damaged cell has the shape, so it is refused when read, and not skipped.
     */
    private boolean skipsMessage(List<String> cells) {
        IntPredicate fits = column -> column < cells.size() && isValue(column, cells.get(column));
        if (fits.test(read[0])) {
            return false;
        }
        boolean shaped = cells.size() <= hex.length
                && cells.size() > read[read.length - 1]
                && 2 * Arrays.stream(read).filter(fits).count() >= read.length;
        // Hex without --hex fits no column, and must be refused too.
        if (shaped || cells.stream().allMatch(cell -> HEX.matcher(cell).matches())) {
            return false;
        }
        if (messages++ == 0) {
            firstMessage = "line " + table.line() + ", " + Names.quote(String.join(" ", cells));
        }
        return true;
    }

    private boolean isValue(int column, String cell) {
        return isPlainDecimal(cell)
                || layout.words()
                        .getOrDefault(table.columns().get(column), word -> false)
                        .test(cell)
                || (hex[column]
                        ? HEX.matcher(cell).matches()
                        : CsvTable.isNumber(cell) || isUnknownDecimal(cell) || cell.matches("(?i)true|false"));
    }

    private static boolean isPlainDecimal(String cell) {
        for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return !cell.isEmpty() && !cell.equals("-");
    }

    private static boolean isUnknownDecimal(String cell) {
        return cell.length() <= LONGEST_CELL
                && !isPlainDecimal(cell)
                && UNKNOWN.matcher(cell).matches();
    }

    /** Whether the cell has an undriven or unknown bit. */
    public boolean isUnknown(int column) {
        return hex[column]
                ? !hexDigits(column).chars().allMatch(HexFormat::isHexDigit)
                : isUnknownDecimal(table.text(column));
    }

    /** A signal's value, where {@code word} is the range of its port. It is empty if the value is unknown. */
    public OptionalLong reading(int column, Range word) {
        return isUnknown(column) ? OptionalLong.empty() : OptionalLong.of(integer(column, word, Range.ALL));
    }

    /** The readings of a rule's outputs in this row. {@code columns} holds the column of each. */
    public Readings readings(int[] columns, List<Netlist.Output> outputs) {
        Readings readings = new Readings(columns.length);
        for (int k = 0; k < columns.length; k++) {
            readings.set(k, reading(columns[k], outputs.get(k).type()));
        }
        return readings;
    }

    /** A value that must lie in the range. */
    public long integer(int column, Range range) {
        return integer(column, range, range);
    }

    /** A value that must be {@code allowed}. In hex it is the two's complement of a port that holds {@code word}. */
    public long integer(int column, Range word, Range allowed) {
        if (!hex[column]) {
            String cell = table.text(column);
            if (!isValue(column, cell) && HEX.matcher(cell).matches()) {
                throw new BadInput(table.place(column) + ": " + Names.quote(cell)
                        + " is not a decimal number. If the column is printed with %h, add --hex "
                        + table.columns().get(column) + ".");
            }
            return table.integer(column, allowed);
        }
        try {
            if (isUnknown(column)) {
                throw new BadInput(
                        Names.quote(table.text(column)) + " has unknown bits. Drive it, or leave the column out.");
            }
            long value = twosComplement(hexDigits(column), word);
            if (!allowed.contains(value) || (value < 0 && word.min() >= 0)) {
                throw new BadInput(
                        Names.quote(table.text(column)) + " is out of range. Use an integer in " + word + ".");
            }
            return value;
        } catch (BadInput refused) {
            throw refused.at(table.place(column));
        }
    }

    /** More digits or bits than the port has mean a wider variable, whose own top bit is the sign. */
    private static long twosComplement(String digits, Range word) {
        long bits = Long.parseUnsignedLong(digits, 16);
        if (word.min() >= 0) {
            return bits;
        }
        int port = word.bits();
        boolean wider = digits.length() > (port + 3) / 4 || (port < Long.SIZE && bits >>> port != 0);
        int spare = Long.SIZE - (wider ? 4 * digits.length() : port);
        return bits << spare >> spare;
    }

    private String hexDigits(int column) {
        Matcher digits = HEX.matcher(table.text(column));
        if (!digits.matches()) {
            throw new BadInput(table.place(column) + ": " + Names.quote(table.text(column))
                    + " is not hexadecimal. Give --hex only the columns that are printed with %h.");
        }
        return digits.group(1);
    }

    /** What was passed over so far, in sentences. */
    public List<String> unread() {
        List<String> lines = new ArrayList<>();
        if (!layout.labels().containsAll(unknownColumns())) {
            lines.add("Ignored columns: " + Names.printable(String.join(", ", unknownColumns())) + ".");
        }
        if (messages > 0) {
            lines.add("Skipped " + Decimals.counted(messages, "line") + " of other text, "
                    + (messages == 1 ? "at " : "the first at ") + firstMessage + ".");
        }
        return lines;
    }

    public List<String> unknownColumns() {
        return table.unknownColumns();
    }

    /** A column's position; -1 if the file lacks it. */
    public int column(String name) {
        return table.column(name);
    }

    public String name(int column) {
        return table.columns().get(column);
    }

    public String text(int column) {
        return table.text(column);
    }

    public long line() {
        return table.line();
    }

    public String place(int column) {
        return table.place(column);
    }

    public BadInput error(String message) {
        return table.error(message);
    }

    @Override
    public void close() {
        table.close();
    }
}
