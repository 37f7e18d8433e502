package dev.bitspike.internal.verify.export;

import java.util.Arrays;
import java.util.BitSet;

/** Decides, as a run streams by, which updates to keep: an even spread in half of the rows, spikes in up to a quarter, and up to a quarter shared by the behaviours, so that a rare one is kept whenever it occurs. */
final class Sampler {
    private final long total;
    private final StratifiedSampler even;
    private final StratifiedSampler[] evenOf;
    private final long quarter;
    private final double share;
    private final long[] keptOf;
    private long seen;
    private double progress;
    private long spikes;
    private long special;

    /** {@code updates} holds the number of each population. */
    Sampler(long[] updates, long limit, int behaviours) {
        total = Arrays.stream(updates).sum();
        quarter = total <= limit ? 0 : limit / 4;
        // Half of the spread is shared equally, or a small output layer would hardly appear.
        long each = quarter / updates.length;
        evenOf = Arrays.stream(updates)
                .mapToObj(count -> new StratifiedSampler(count, each, 1))
                .toArray(StratifiedSampler[]::new);
        even = new StratifiedSampler(total, limit - 2 * quarter - each * updates.length);
        share = (double) quarter / behaviours;
        keptOf = new long[behaviours];
    }

    /** {@code behaviours} has a bit for each that the update shows and that the sampler {@link #wants}. */
    boolean keeps(int population, boolean spike, BitSet behaviours) {
        progress = (double) ++seen / (double) total;
        boolean inOwnSpread = evenOf[population].take();
        if (even.take() || inOwnSpread) {
            return true;
        }
        if (spike && (double) spikes < released((double) quarter, progress)) {
            spikes++;
            return true;
        }
        for (int shown = behaviours.nextSetBit(0); shown >= 0; shown = behaviours.nextSetBit(shown + 1)) {
            if (wants(shown)) {
                behaviours.stream().forEach(each -> keptOf[each]++);
                special++;
                return true;
            }
        }
        return false;
    }

    /** Whether an update would be kept for showing this behaviour. */
    boolean wants(int behaviour) {
        return special < quarter && (double) keptOf[behaviour] < released(share, progress);
    }

    /** The part of a quota that may be used by this point of the run, so that the first steps cannot use all of it. */
    private static double released(double allowance, double progress) {
        return allowance * (1 + 3 * progress) / 4;
    }
}
