package dev.bitspike.internal.sim;

import dev.bitspike.internal.kernel.Sums;
import dev.bitspike.internal.model.Bundle;
import dev.bitspike.internal.model.Convolution;
import dev.bitspike.internal.model.Events;
import dev.bitspike.internal.model.Sparse;
import dev.bitspike.internal.model.Weights;
import dev.bitspike.internal.model.Wiring;

/** Spreads events through one bundle into sums. */
interface Fan {
    /** Touches only the targets of one part. */
    void spread(Events events, int part);

    /** Whether these events are to be {@link #scatter}ed by every part before any part spreads them. */
    default boolean scatters(Events events) {
        return false;
    }

    default void scatter(Events events, int part) {}

    /** Part {@code k} is the targets from {@code bounds[k]} until {@code bounds[k + 1]}. */
    static Fan of(Bundle bundle, Scaling scaling, Sums sums, int[] bounds) {
        Weights weights = bundle.weights();
        if (bundle.wiring() instanceof Sparse sparse) {
            return new SparseFan(sparse, weights, scaling, sums, bounds);
        }
        if (bundle.wiring() instanceof Convolution convolution) {
            return new ConvolutionFan(convolution, weights, scaling, sums, bounds);
        }
        if (bundle.wiring() instanceof Wiring.Dense dense) {
            Rows rows = new Rows(dense.sources(), dense.targets(), weights, scaling, sums.isInts());
            return (events, part) -> {
                for (int event = 0; event < events.count(); event++) {
                    rows.add(events.index(event), events.value(event), sums, bounds[part], bounds[part + 1]);
                }
            };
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
