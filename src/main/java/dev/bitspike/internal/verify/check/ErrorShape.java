package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.support.Decimals;
import java.util.HashSet;
import java.util.Set;

/** How a signal's wrong values lie beside the right ones. */
final class ErrorShape {
    private final Set<Long> readings = new HashSet<>();
    private long count;
    private long unknown;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;
    private long differingBits;
    private long errorBits;
    private boolean alwaysInward = true;
    private boolean alwaysOutward = true;

    void add(long expected, Readings row, int output) {
        count++;
        if (!row.isKnown(output)) {
            unknown++;
            return;
        }
        long reading = row.value(output);
        long error = reading - expected;
        least = Math.min(least, error);
        greatest = Math.max(greatest, error);
        differingBits |= reading ^ expected;
        errorBits |= error;
        alwaysInward &= Math.abs(reading) < Math.abs(expected);
        alwaysOutward &= Math.abs(reading) > Math.abs(expected);
        if (readings.size() < 2) {
            readings.add(reading);
        }
    }

    long count() {
        return count;
    }

    boolean isWithin(long counts) {
        return unknown == 0 && least >= -counts && greatest <= counts;
    }

    String describe(boolean isSpike) {
        if (unknown > 0) {
            return "it is X or Z in " + (unknown == count ? "all" : Decimals.grouped(unknown)) + " of them";
        }
        if (isSpike) {
            return least > 0
                    ? "always an extra spike"
                    : greatest < 0 ? "always a missed spike" : "both extra and missed spikes";
        }
        if (least == greatest) {
            return "always " + (Math.abs(least) == 1 ? "one count" : Decimals.counted(Math.abs(least), "count"))
                    + (least > 0 ? " high" : " low");
        }
        if (readings.size() == 1) {
            return "the device always gives " + readings.iterator().next();
        }
        if (Long.bitCount(differingBits) == 1) {
            return "only bit " + Long.numberOfTrailingZeros(differingBits) + " differs";
        }
        String lean = least > 0
                ? "always high"
                : greatest < 0
                        ? "always low"
                        : alwaysInward
                                ? "always toward zero"
                                : alwaysOutward ? "always away from zero" : "both high and low";
        int zeros = Long.numberOfTrailingZeros(errorBits);
        return lean + ", by " + least + " to " + greatest + " counts"
                + (zeros >= 4 ? ", and always by a multiple of 2^" + zeros : "");
    }
}
