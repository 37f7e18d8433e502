package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;

/** Takes a given number of a stream's items, one from each equal stretch, at a place that varies so that no period of the stream is followed. */
final class StratifiedSampler {
    private final long total;
    private final long wanted;
    private final CornerBiasedRandom random;
    private long taken;
    private long seen;
    private long next;

    StratifiedSampler(long total, long wanted) {
        this(total, wanted, 0);
    }

    /** Samplers of one stream need different seeds, or they would take the same items. */
    StratifiedSampler(long total, long wanted, long seed) {
        random = new CornerBiasedRandom(seed);
        this.total = total;
        this.wanted = Math.min(wanted, total);
        next = place();
    }

    long size() {
        return wanted;
    }

    /** Whether the next item will be taken. */
    boolean takesNext() {
        return seen == next;
    }

    /** Passes so many items if none of them would be taken, and says whether it did. */
    boolean skip(long count) {
        boolean none = next < 0 || next >= seen + count;
        seen += none ? count : 0;
        return none;
    }

    /** Passes one item, and says whether it is taken. */
    boolean take() {
        if (seen++ != next) {
            return false;
        }
        taken++;
        next = place();
        return true;
    }

    private long place() {
        return taken < wanted ? random.uniform(new Range(start(taken), start(taken + 1) - 1)) : -1;
    }

    private long start(long stretch) {
        return stretch * (total / wanted) + Math.min(stretch, total % wanted);
    }
}
