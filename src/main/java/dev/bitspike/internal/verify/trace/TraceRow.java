package dev.bitspike.internal.verify.trace;

import java.util.Arrays;

/**
 * One step as a device shows it.
 *
 * @param line where it stands in the device's file; 0 if the file has no lines to speak of
 * @param ports the inputs and the registers, and for a row that stands alone also the states
 * @param readings one for each shown output: NaN if it is unknown, and {@link #NOT_COMPARED} if it has no meaning
 */
public record TraceRow(long step, long line, boolean reset, long[] ports, double[] readings) {
    public static final double NOT_COMPARED = Double.POSITIVE_INFINITY;

    /** The index of the first output that differs from the rule's; -1 if none does. */
    int firstWrong(long[] values, int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            if (isWrong(k, values[slots[k]])) {
                return k;
            }
        }
        return -1;
    }

    boolean isWrong(int output, long expected) {
        return readings[output] != NOT_COMPARED
                && (Double.isNaN(readings[output]) || (long) readings[output] != expected);
    }

    boolean isCompared() {
        return !reset && Arrays.stream(readings).anyMatch(reading -> reading != NOT_COMPARED);
    }
}
