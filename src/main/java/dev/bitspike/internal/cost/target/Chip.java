package dev.bitspike.internal.cost.target;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.NavigableMap;

/**
 * A mesh of tiles, and what each of its cores can hold.
 *
 * @param barriers the seconds of the barrier, by the number of tiles in use; it has an entry for 1
 * @param interpolated whether the barrier follows a line between entries, or holds from each until the next
 */
public record Chip(
        int columns,
        int rows,
        int coresPerTile,
        Map<Limit, Long> limits,
        NavigableMap<Integer, Double> barriers,
        boolean interpolated) {
    /** The capacities of a core. */
    public enum Limit {
        NEURONS,
        SYNAPSE_BITS,
        AXONS_IN,
        AXONS_OUT
    }

    public int cores() {
        return columns * rows * coresPerTile;
    }

    public long limit(Limit limit) {
        return requireNonNull(limits.get(limit));
    }

    /** Cores fill a tile, tiles a row, rows a chip, and then the next chip. */
    public int chipOf(int core) {
        return core / cores();
    }

    public int columnOf(int core) {
        return core % cores() / coresPerTile % columns;
    }

    public int rowOf(int core) {
        return core % cores() / coresPerTile / columns;
    }

    /** The barrier of the fullest chip. */
    public double barrier(int coresUsed) {
        int tiles = (Math.min(coresUsed, cores()) + coresPerTile - 1) / coresPerTile;
        Map.Entry<Integer, Double> below = requireNonNull(barriers.floorEntry(tiles));
        Map.Entry<Integer, Double> above = barriers.higherEntry(tiles);
        return !interpolated || above == null
                ? below.getValue()
                : below.getValue()
                        + (above.getValue() - below.getValue())
                                * (tiles - below.getKey())
                                / (above.getKey() - below.getKey());
    }
}
