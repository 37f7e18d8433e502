package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.OptionalInt;

/**
 * The design parameters that the reference core's RTL and its cycle model share.
 *
 * @param lanes neurons updated, and synapses added, in one cycle
 * @param queueDepth events that the spike queue holds; empty for as many as the model could ever need
 */
public record CoreDesign(int lanes, Storage storage, OptionalInt queueDepth) {
    public static final int MOST_LANES = 32;
    public static final CoreDesign DEFAULT = new CoreDesign(1, Storage.SPARSE, OptionalInt.empty());

    public enum Storage {
        /** A weight for every source and target of a connection, zeros included. */
        DENSE,
        /** Non-zero weights only, each with its target. */
        SPARSE
    }

    public CoreDesign {
        requirePowerOfTwo(lanes, 1, MOST_LANES);
        queueDepth.ifPresent(depth -> requirePowerOfTwo(depth, 2, 1 << 30));
    }

    public static int requirePowerOfTwo(int value, int least, int most) {
        if (value < least || value > most || Integer.bitCount(value) != 1) {
            throw new BadInput(value + " does not fit the core. Use a power of two in " + new Range(least, most) + ".");
        }
        return value;
    }

    public boolean isDense() {
        return storage == Storage.DENSE;
    }

    /** How many groups of one neuron a lane hold a population. */
    public int groups(int neurons) {
        return (neurons + lanes - 1) / lanes;
    }

    public String describe() {
        return Decimals.counted(lanes, "lane") + ", " + Names.key(storage) + " synapses";
    }
}
