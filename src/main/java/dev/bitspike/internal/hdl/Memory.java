package dev.bitspike.internal.hdl;

import dev.bitspike.internal.model.network.StorageBits;
import java.util.List;

/** A memory of a design. */
public record Memory(String name, long words, long width) {
    public long bits() {
        return words * width;
    }

    public static long bits(List<Memory> memories) {
        return memories.stream().mapToLong(Memory::bits).sum();
    }

    /** The width of an address among so many things; at least 1. */
    public static int addressBits(long things) {
        return Math.max(1, StorageBits.ofIndex(things));
    }
}
