package dev.bitspike.internal.io.array;

import java.util.function.DoublePredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/** A list of numbers that need not be in memory. Each cursor serves one thread, and is fastest going forward. */
public record NumberColumn(long size, Supplier<LongToDoubleFunction> cursors) {
    public static NumberColumn of(double[] values) {
        return new NumberColumn(values.length, () -> row -> values[(int) row]);
    }

    public boolean anyMatch(DoublePredicate test) {
        LongToDoubleFunction cursor = cursors.get();
        for (long row = 0; row < size; row++) {
            if (test.test(cursor.applyAsDouble(row))) {
                return true;
            }
        }
        return false;
    }
}
