package dev.bitspike.internal.engine.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Hands out fields in columns of 64-bit words. Several settings share one array, because a step is limited by the memory that it reads. */
final class PackedColumns {
    /**
     * A setting's place.
     *
     * @param above the bits of the word that lie above it
     * @param isLowest whether it ends the word, and another field begins it
     */
    record PackedField(int column, int above, boolean isLowest) {}

    /** By column: the bits from the first number until the second are free. */
    private final List<int[]> free = new ArrayList<>();

    /** One operation takes out the highest field, and likewise the lowest if it {@code mayBeLowest}. A column that was not given before is the next in number. */
    PackedField place(int bits, boolean mayBeLowest) {
        int column = IntStream.range(0, free.size())
                .filter(k -> free.get(k)[1] - free.get(k)[0] >= bits)
                .findFirst()
                .orElse(free.size());
        if (column == free.size()) {
            free.add(new int[] {0, Long.SIZE});
        }
        int[] ends = free.get(column);
        boolean isLowest = mayBeLowest && ends[1] < Long.SIZE && ends[0] == 0;
        PackedField field = new PackedField(column, Long.SIZE - (isLowest ? bits : ends[1]), isLowest);
        ends[0] += isLowest ? bits : 0;
        ends[1] -= isLowest ? 0 : bits;
        return field;
    }
}
