package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;

/** The generated loop of an integer population, with the counting of the overflows that it marks. */
final class ExactStep {
    private static final int[] NONE = {};

    final VectorStep vectors;
    private List<Fit> counted = List.of();
    private boolean checksTypes;
    private Map<Integer, Long> frozen = Map.of();

    ExactStep(Kernel kernel, int size, Supplier<ExactLanes.ExactProgram> step) {
        vectors = new VectorStep(kernel, size, () -> {
            ExactLanes.ExactProgram built = step.get();
            counted = built.counted();
            checksTypes = built.checksTypes();
            frozen = built.frozen();
            return built.program();
        });
    }

    /** Steps a range. Returns in rising order the neurons in which a port left its type, which it neither steps nor counts. */
    int[] update(int sample, int step, int from, int to, OverflowCounts overflows) {
        vectors.update(from, to);
        int[] left = checksTypes && vectors.mask(1 + counted.size()).count(from, to) > 0
                ? vectors.mask(1 + counted.size()).neurons(from, to)
                : NONE;
        for (int k = 0; k < counted.size(); k++) {
            SpikeMask mask = vectors.mask(1 + k);
            for (int neuron : left) {
                mask.set(neuron, false);
            }
            int count = mask.count(from, to);
            if (count > 0) {
                long[] counts = new long[Fit.values().length];
                counts[counted.get(k).ordinal()] = count;
                overflows.add(
                        counts,
                        overflows.beganBefore(sample, step)
                                ? null
                                : new OverflowCounts.First(sample, step, mask.neurons(from, to)[0], counted.get(k)));
            }
        }
        return left;
    }

    /** Whether the loop can still step a neuron whose spike was forced, which may have moved a state that the rule alone never does. */
    boolean covers(IntToLongFunction state) {
        return frozen.entrySet().stream().allMatch(each -> state.applyAsLong(each.getKey()) == each.getValue());
    }
}
