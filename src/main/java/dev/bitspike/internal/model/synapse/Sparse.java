package dev.bitspike.internal.model.synapse;

/**
 * Listed synapses, by source and then by rising target. A target takes two bytes, or three past 65,536 targets.
 *
 * @param rowStart each source's first slot, and last the number of slots
 * @param high the targets' third bytes; empty when none needs one
 */
public record Sparse(int targets, int[] rowStart, char[] low, byte[] high) implements Wiring {
    @Override
    public int sources() {
        return rowStart.length - 1;
    }

    @Override
    public int slots() {
        return low.length;
    }

    public int target(int slot) {
        return high.length == 0 ? low[slot] : ((high[slot] & 0xff) << 16) | low[slot];
    }

    /** The first slot of a source's row whose target is at least {@code post}. */
    public int firstSlot(int pre, int post) {
        int from = rowStart[pre];
        int to = rowStart[pre + 1];
        if (post == 0 || post >= targets) {
            return post == 0 ? from : to;
        }
        while (from < to) {
            int middle = (from + to) >>> 1;
            if (target(middle) < post) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from;
    }

    @Override
    public void forEachFrom(int pre, Visitor visitor) {
        for (int slot = rowStart[pre]; slot < rowStart[pre + 1]; slot++) {
            visitor.synapse(pre, target(slot), slot);
        }
    }
}
