package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.CsvTable;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The synapses of a {@code sparse} connection, streamed from a CSV file, a .npy file or a list in the model. */
record SynapseList(
        ArrayReader arrays,
        Node connection,
        int sources,
        int targets,
        WeightRules rules,
        IntParameter delays,
        Consumer<String> notes)
        implements SparsePacker.Listing {
    private static final List<String> COLUMNS = List.of("pre", "post", "weight", "delay");

    /** The cells of the row in hand, by their index in {@link #COLUMNS}. */
    private interface SynapseRow {
        double value(long row, int column);

        String place(long row, int column);
    }

    @Override
    public void forEach(SparsePacker.Sink sink) {
        Node list = connection.get("synapses");
        Dimension dimension = rules.dimension();
        DoubleUnaryOperator toUnit = dimension != null && connection.has("unit")
                ? ArrayReader.inUnit(connection, dimension)
                : DoubleUnaryOperator.identity();
        Dimension inCells = connection.has("unit") ? null : dimension;
        if (!ArrayReader.isFile(list)) {
            readInline(list.items(), inCells, toUnit, sink);
        } else if (!NpyFile.isNpy(arrays.file(list))) {
            readCsv(arrays.file(list), inCells, toUnit, sink);
        } else if (inCells == null) {
            readNpy(new NpyFile(arrays.file(list)), toUnit, sink);
        } else {
            throw list.error("a .npy file has no unit. Add unit: " + inCells.symbol() + " to the connection.");
        }
    }

    private void readInline(
            List<Node> rows, @Nullable Dimension inCells, DoubleUnaryOperator toUnit, SparsePacker.Sink sink) {
        for (Node each : rows) {
            List<Node> cells = each.items();
            if (cells.size() < 3 || cells.size() > 4) {
                throw each.error("the row has " + cells.size()
                        + " values. Write [pre, post, weight] or [pre, post, weight, delay].");
            }
            emit(
                    new SynapseRow() {
                        @Override
                        public double value(long row, int column) {
                            return column == 2 && inCells != null
                                    ? cells.get(column).quantity(inCells)
                                    : cells.get(column).number();
                        }

                        @Override
                        public String place(long row, int column) {
                            return cells.get(column).place().toString();
                        }
                    },
                    0,
                    cells.size() == 4,
                    toUnit,
                    sink);
        }
    }

    private void readCsv(Path path, @Nullable Dimension inCells, DoubleUnaryOperator toUnit, SparsePacker.Sink sink) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new BadInput(
                    path + ": synapses are read twice, so they must be in an ordinary file. Save them to one.");
        }
        try (CsvTable table = new CsvTable(path, COLUMNS, COLUMNS.subList(0, 3))) {
            table.refuseUnknownNumbers();
            int[] at = COLUMNS.stream().mapToInt(table::column).toArray();
            noteDelayColumn(at[3] >= 0);
            SynapseRow cells = new SynapseRow() {
                @Override
                public double value(long row, int column) {
                    return column == 2 && inCells != null
                            ? table.quantity(at[column], inCells)
                            : table.number(at[column]);
                }

                @Override
                public String place(long row, int column) {
                    return table.place(at[column]);
                }
            };
            while (table.next()) {
                emit(cells, 0, at[3] >= 0, toUnit, sink);
            }
        }
    }

    private void readNpy(NpyFile file, DoubleUnaryOperator toUnit, SparsePacker.Sink sink) {
        int[] shape = file.shape();
        if (file.size() == 0) {
            return;
        }
        if (shape.length != 2 || shape[1] < 3 || shape[1] > 4) {
            throw connection
                    .get("synapses")
                    .error("the array has shape " + NumberArray.describe(shape)
                            + ". Give a row for each synapse: pre, post, weight and, if wanted, delay.");
        }
        noteDelayColumn(shape[1] == 4);

        SynapseRow cells = new SynapseRow() {
            @Override
            public double value(long row, int column) {
                return file.get(row * shape[1] + column);
            }

            @Override
            public String place(long row, int column) {
                return file.place(row * shape[1] + column) + ": " + COLUMNS.get(column);
            }
        };
        for (int row = 0; row < shape[0]; row++) {
            emit(cells, row, shape[1] == 4, toUnit, sink);
        }
    }

    private void noteDelayColumn(boolean present) {
        if (present && connection.has("delay")) {
            notes.accept(connection.get("delay").place() + ": not used, since each synapse has a delay of its own.");
        }
    }

    private void emit(
            SynapseRow cells, long row, boolean hasDelay, DoubleUnaryOperator toUnit, SparsePacker.Sink sink) {
        int pre = index(cells, row, 0, sources - 1);
        int post = index(cells, row, 1, targets - 1);
        double weight = toUnit.applyAsDouble(cells.value(row, 2));
        if (rules.isNew(weight)) {
            rules.see(weight, cells.place(row, 2));
        }
        sink.synapse(pre, post, weight, hasDelay ? index(cells, row, 3, Limits.DELAY) : (int) delays.get(pre));
    }

    private static int index(SynapseRow cells, long row, int column, int max) {
        double value = cells.value(row, column);
        try {
            return (int) new Range(0, max).require(value);
        } catch (BadInput refused) {
            throw refused.at(cells.place(row, column));
        }
    }
}
