package dev.bitspike.internal.hdl;

import java.util.List;

/** The shape of a memory that is loaded from a file: each word holds the fields once for each lane, lane 0 lowest. */
public record MemoryImage(String name, long words, int lanes, List<BitField> fields) {
    int laneBits() {
        return fields.stream().mapToInt(BitField::bits).sum();
    }

    public Memory memory() {
        return new Memory(name, words, (long) lanes * laneBits());
    }
}
