package dev.bitspike.internal.engine.lanes;

import java.util.List;

/**
 * One population's step, on lanes of longs or of doubles. Populations that differ only in their values have equal code, and so share a loop.
 *
 * @param constants for doubles, their bits
 * @param marks how many masks it writes, of which the first holds the spikes
 */
public record LaneProgram(
        LaneValues values,
        List<LaneInstruction> code,
        long[] constants,
        long[][] integers,
        double[][] reals,
        int marks) {
    /** What the lanes hold. */
    public enum LaneValues {
        LONGS,
        WHOLE_DOUBLES,
        REALS
    }

    /** The operands are earlier places in the code. {@code index} chooses an array, a constant or a mask. */
    public record LaneInstruction(LaneOp op, List<Integer> operands, int index) {
        // A record's own equality takes milliseconds to link, at the start of every run.
        @Override
        public boolean equals(Object other) {
            return other instanceof LaneInstruction that
                    && op == that.op
                    && operands.equals(that.operands)
                    && index == that.index;
        }

        @Override
        public int hashCode() {
            return (op.ordinal() * 31 + index) * 961 + operands.hashCode();
        }
    }
}
