package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;

/** Adds the weights of arriving events to the accumulators of their targets, for the synapses of one delay. */
interface SpikeFanout {
    /** Touches only the targets of one part. */
    void deliver(Events events, int part);

    /** Delivers what a source sent in a step. */
    default void deliver(SpikeHistory source, int step, int part) {
        deliver(source.sent(step), part);
    }

    /** Whether each thread should first add a share of the events' whole rows to accumulators of its own, through {@link #scatter}. */
    default boolean scatters(Events events) {
        return false;
    }

    default void scatter(Events events, int part) {}

    /** Part {@code k} is the targets from {@code bounds[k]} until {@code bounds[k + 1]}. */
    static SpikeFanout of(
            DelayGroup group, WeightScaling scaling, Accumulators sums, int[] bounds, Kernel kernel, boolean mayLead) {
        Weights weights = group.weights();
        if (group.wiring() instanceof Sparse sparse) {
            return new SparseFanout(sparse, weights, scaling, sums, bounds);
        }
        if (group.wiring() instanceof Convolution convolution) {
            return new ConvolutionFanout(convolution, weights, scaling, sums, bounds, kernel);
        }
        if (group.wiring() instanceof Wiring.Dense dense) {
            return kernel.isVector()
                    ? new DenseFanout(dense, weights, scaling, sums, bounds, kernel.bits(), mayLead)
                    : new WeightRows(dense, weights, scaling, sums, bounds);
        }
        return (events, part) -> {
            for (int event = 0; event < events.count(); event++) {
                int i = events.index(event);
                if (i >= bounds[part] && i < bounds[part + 1]) {
                    sums.add(i, scaling.apply(weights, i) * events.value(event));
                }
            }
        };
    }
}
