package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.CsvRows;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A CSV file of bare numbers. Title rows are passed over, and so are the row and column numbers that pandas adds. */
public final class MatrixCsv {
    private MatrixCsv() {}

    /** {@code fits} tells a wanted shape, which decides whether a row 0, 1, 2 ... is a header or data. */
    public static NumberArray read(Path path, @Nullable Dimension unit, Predicate<int[]> fits) {
        List<double[]> matrix = new ArrayList<>();
        List<Long> lines = new ArrayList<>();
        boolean titled = false;
        int firstColumn = 0;
        try (CsvRows rows = new CsvRows(path)) {
            rows.start(delimiter(rows.head()), 0);
            for (List<String> row = rows.next(); !row.isEmpty(); row = rows.next()) {
                if (matrix.isEmpty()
                        && firstColumn == 0
                        && row.get(0).isEmpty()
                        && isLabels(row.subList(1, row.size()))) {
                    firstColumn = 1;
                } else if (CsvRows.isComment(row.get(0)) || (matrix.isEmpty() && isTitle(row, unit))) {
                    titled = true;
                } else {
                    matrix.add(parse(rows, row, firstColumn, unit, path));
                    lines.add(rows.line());
                    if (row.size() - firstColumn != matrix.get(0).length) {
                        throw new BadInput(path + ":" + rows.line() + ": the row has " + (row.size() - firstColumn)
                                + " values and the first has " + matrix.get(0).length
                                + ". Make all rows the same length; the file may be cut short.");
                    }
                    Limits.requireHeap(path.toString(), (16.0 * row.size() + 48) * matrix.size());
                }
            }
        }
        if (matrix.isEmpty() || matrix.get(0).length == 0) {
            throw new BadInput(path + ": the file holds no numbers. Write one row of values a line.");
        }
        int width = matrix.get(0).length;
        boolean misfit = !fits.test(new int[] {matrix.size(), width});
        int top = misfit && counts(matrix.get(0)) && fits.test(new int[] {matrix.size() - 1, width}) ? 1 : 0;
        int left = misfit
                        && top == 0
                        && titled
                        && counts(matrix.stream().mapToDouble(row -> row[0]).toArray())
                        && fits.test(new int[] {matrix.size(), width - 1})
                ? 1
                : 0;
        int columns = width - left;
        int hidden = left + firstColumn;
        return new NumberArray(
                new int[] {matrix.size() - top, columns},
                matrix.stream()
                        .skip(top)
                        .flatMapToDouble(row -> Arrays.stream(row, left, width))
                        .toArray(),
                element -> path + ":" + lines.get(top + element / columns) + ": column "
                        + (element % columns + hidden + 1));
    }

    private static double[] parse(
            CsvRows rows, List<String> row, int firstColumn, @Nullable Dimension unit, Path path) {
        double[] values = new double[row.size() - firstColumn];
        for (int column = firstColumn; column < row.size(); column++) {
            try {
                values[column - firstColumn] =
                        unit == null ? rows.number(row.get(column)) : unit.parse(rows.withPoint(row.get(column)));
            } catch (BadInput refused) {
                throw refused.at(path + ":" + rows.line() + ": column " + (column + 1));
            }
        }
        return values;
    }

    /** The delimiter is judged by the last line of the head, since a title may hold any punctuation. */
    private static char delimiter(List<String> head) {
        String line = head.stream()
                .filter(each -> each.chars().anyMatch(Character::isDigit) && !each.startsWith("#"))
                .reduce("", (earlier, later) -> later);
        for (char each : CsvRows.DELIMITERS.toCharArray()) {
            List<String> cells = CsvRows.split(line, each);
            if (each == ' '
                    ? cells.stream().allMatch(CsvRows::isNumber)
                    : line.strip().indexOf(each) >= 0 && !(each == '\t' && line.contains(",\t"))) {
                return each;
            }
        }
        return ',';
    }

    private static boolean isTitle(List<String> row, @Nullable Dimension unit) {
        return row.stream()
                .noneMatch(cell -> CsvRows.isNumber(cell)
                        || cell.matches("(?i)nan|[-+]?inf|true|false")
                        || (unit != null && cell.matches("[-+.]*\\d.*")));
    }

    private static boolean isLabels(List<String> cells) {
        return cells.stream().noneMatch(CsvRows::isNumber)
                || counts(cells.stream().mapToDouble(Decimals::parse).toArray());
    }

    private static boolean counts(double[] values) {
        return IntStream.range(0, values.length).allMatch(i -> values[i] == i);
    }
}
