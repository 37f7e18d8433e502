package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.verify.check.Readings;

/**
 * One step as a device shows it.
 *
 * @param line where it stands in the device's file; 0 if the file has no lines to speak of
 * @param ports the inputs and the registers, and for a row that stands alone also the states
 * @param readings one for each shown output
 * @param lateLines the line of each reading, if any came from a later row; otherwise empty
 */
public record TraceRow(long step, long line, boolean reset, long[] ports, Readings readings, long[] lateLines) {
    private static final long[] NONE_LATE = {};

    public TraceRow(long step, long line, boolean reset, long[] ports, Readings readings) {
        this(step, line, reset, ports, readings, NONE_LATE);
    }

    /** Where the reading of an output stands in the device's file. */
    long lineOf(int output) {
        return lateLines.length == 0 ? line : lateLines[output];
    }

    static TraceRow ofReset(long step, long line) {
        return new TraceRow(step, line, true, new long[0], Readings.NONE);
    }

    /** The index of the first output that differs from the rule's; -1 if none does. */
    int firstWrong(long[] values, int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            if (readings.isWrong(k, values[slots[k]])) {
                return k;
            }
        }
        return -1;
    }

    boolean isCompared() {
        return readings.isAnyCompared();
    }
}
