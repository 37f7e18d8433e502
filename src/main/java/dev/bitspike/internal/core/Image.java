package dev.bitspike.internal.core;

import java.util.List;

/** The shape of a memory that is loaded from a file: each word holds the fields once for each lane, lane 0 lowest. */
record Image(String name, long words, int lanes, List<Field> fields) {
    int laneBits() {
        return fields.stream().mapToInt(Field::bits).sum();
    }

    Memory memory() {
        return new Memory(name, words, (long) lanes * laneBits());
    }
}
