package dev.bitspike.internal.engine.lanes;

import java.util.List;

/**
 * One population's step. Populations that differ only in their values have equal code, and so share a loop.
 *
 * @param spikes the array in which it marks the spikes
 * @param undone likewise for the neurons whose state it left as it was, for the scalar path; empty if it always does all
 */
public record LaneProgram(
        List<LaneInstruction> code, double[] constants, double[][] arrays, double[] spikes, double[] undone) {
    /** The operands are earlier places in the code. {@code index} chooses an array or a constant. */
    public record LaneInstruction(LaneOp op, List<Integer> operands, int index) {}
}
