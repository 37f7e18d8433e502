package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.support.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One axis of a convolution, by the phases of its stride. A tap meets only the inputs of one phase, and moves them all by one shift, so
 * an input's place is worked out once for all taps.
 *
 * @param inputPhase for each input; the last phase holds those that no tap meets
 * @param first where output 0 lies among the {@code length} places that any tap reaches
 */
record AxisPhases(
        int phases, int[] inputPhase, int[] inputPlace, int[] tapPhase, int[] tapShift, int first, int length) {
    static AxisPhases of(Convolution.Axis axis, int inputs) {
        int stride = axis.stride();
        long[] reach = new long[axis.kernel()];
        Arrays.setAll(reach, tap -> (long) tap * axis.dilation() - axis.padding());
        List<Integer> met = Arrays.stream(reach)
                .mapToObj(offset -> Math.floorMod(offset, stride))
                .distinct()
                .toList();
        long[] shifts = Arrays.stream(reach)
                .map(offset -> -Math.floorDiv(offset, stride))
                .toArray();
        long first = Math.max(0, -shifts[shifts.length - 1]);
        double length = (double) (first + Math.max(axis.outputs(inputs), (inputs - 1) / stride + shifts[0] + 1));
        return new AxisPhases(
                met.size() + 1,
                IntStream.range(0, inputs)
                        .map(input -> Math.floorMod(met.indexOf(input % stride), met.size() + 1))
                        .toArray(),
                IntStream.range(0, inputs).map(input -> input / stride).toArray(),
                Arrays.stream(reach)
                        .mapToInt(offset -> met.indexOf(Math.floorMod(offset, stride)))
                        .toArray(),
                Arrays.stream(shifts).mapToInt(shift -> (int) (first + shift)).toArray(),
                (int) first,
                Limits.require("places along a convolution", length, Limits.ARRAY_ELEMENTS));
    }
}
