package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.array.NumberColumn;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** What each column means in a plain array with a row for each event. */
public record ColumnOrder(List<String> names) {
    static final ColumnOrder DEFAULT = new ColumnOrder(EventTable.COLUMNS);

    public ColumnOrder {
        for (String name : names) {
            if (!EventTable.COLUMNS.contains(name)) {
                throw Names.unknown("column", name, EventTable.COLUMNS);
            }
        }
        if (Set.copyOf(names).size() < names.size() || !EventTable.hasColumns(names)) {
            throw new BadInput(Names.quote(String.join(",", names))
                    + " does not describe an event. Name x and t once each, and y and p at most once, as in x,y,p,t.");
        }
    }

    public static ColumnOrder parse(String text) {
        return new ColumnOrder(Arrays.stream(text.split(",", -1))
                .map(name -> EventTable.columnName(name.strip()))
                .toList());
    }

    boolean fits(int[] shape) {
        return shape.length == 2 && shape[1] == names.size();
    }

    /** Gives the columns of an array their names. */
    Map<String, NumberColumn> name(Path path, int[] shape, IntFunction<NumberColumn> columns) {
        if (!fits(shape)) {
            throw new BadInput(path + ": the array has shape " + NumberArray.describe(shape) + ", and --columns names "
                    + names.size() + " columns. Give a row for each event, and a name for each column.");
        }
        return names.stream().collect(Collectors.toMap(name -> name, name -> columns.apply(names.indexOf(name))));
    }

    String note() {
        return "a plain array is taken as events, in the order " + String.join(", ", names)
                + ". --columns changes that.";
    }
}
