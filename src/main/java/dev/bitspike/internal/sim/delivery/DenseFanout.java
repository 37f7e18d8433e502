package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A matrix on the vector kernel, cut into panels of a few vectors' worth of targets. A panel's sums stay in registers while the rows of a step's events are added.
 *
 * <p>An input's events are known ahead. A large matrix then takes many steps a panel at a time, so that a panel is fetched from memory
 * once for them all. Each sum still adds its weights in the order of the events.
 */
final class DenseFanout implements SpikeFanout {

    /** With fewer weights than this, the whole matrix stays in the processor's nearest cache anyway. */
    private static final int CACHED_WEIGHTS = 1 << 13;

    private final Accumulators sums;
    private final int[] bounds;
    private final int bits;
    private final int width;
    private final Accumulators[] panels;

    /** The loops for spikes and for values, each loaded when it is first needed. */
    private final VectorKernels.@Nullable RowsStep[] loops = new VectorKernels.RowsStep[2];

    /** By step and target; empty unless the matrix sums ahead. */
    private final Accumulators[] ahead;

    /** By part: the {@link SpikeHistory#batch} whose steps are in {@link #ahead}. */
    private final long[] summed;

    /** {@code mayLead} is whether a step's sum may be made apart and then added whole, which can round otherwise if it is not the first. */
    DenseFanout(
            Wiring.Dense dense,
            Weights weights,
            WeightScaling scaling,
            Accumulators sums,
            int[] bounds,
            int bits,
            boolean mayLead) {
        this.sums = sums;
        this.bounds = bounds;
        this.bits = bits;
        width = VectorKernels.PANEL_VECTORS * bits / (sums.isInts() ? Integer.SIZE : Double.SIZE);
        panels = new Accumulators[(dense.targets() + width - 1) / width];
        Limits.requireHeap(
                "a dense connection of " + Decimals.counted(dense.slots(), "weight"),
                (double) dense.sources() * width * panels.length * (sums.isInts() ? 6 : 16));
        int length =
                Limits.require("weights in one connection", (double) dense.sources() * width, Limits.ARRAY_ELEMENTS);
        for (int panel = 0; panel < panels.length; panel++) {
            panels[panel] = sums.another(length);
            int first = panel * width;
            for (int row = 0; row < dense.sources(); row++) {
                for (int i = first; i < Math.min(first + width, dense.targets()); i++) {
                    panels[panel].add(row * width + i - first, scaling.apply(weights, row * dense.targets() + i));
                }
            }
        }
        // The steps in hand must take less memory than the matrix.
        ahead = new Accumulators
                [mayLead
                                && dense.slots() >= CACHED_WEIGHTS
                                && Math.min(dense.sources(), dense.targets()) >= SpikeHistory.LONGEST_BATCH
                        ? SpikeHistory.LONGEST_BATCH
                        : 0];
        Arrays.setAll(ahead, step -> sums.another(dense.targets()));
        summed = new long[bounds.length - 1];
    }

    boolean sumsAhead() {
        return ahead.length > 0;
    }

    @Override
    public void deliver(Events events, int part) {
        for (int first = bounds[part]; first < bounds[part + 1]; first += width) {
            add(first, events, sums);
        }
    }

    @Override
    public void deliver(SpikeHistory source, int step, int part) {
        int from = source.batchStart();
        if (ahead.length == 0 || step < from || source.batchEnd() == from + 1) {
            deliver(source.sent(step), part);
            return;
        }
        if (summed[part] != source.batch()) {
            summed[part] = source.batch();
            for (int each = from; each < source.batchEnd(); each++) {
                ahead[each - from].clear(bounds[part], bounds[part + 1]);
            }
            for (int first = bounds[part]; first < bounds[part + 1]; first += width) {
                for (int each = from; each < source.batchEnd(); each++) {
                    add(first, source.sent(each), ahead[each - from]);
                }
            }
        }
        sums.add(ahead[step - from], bounds[part], bounds[part + 1]);
    }

    private void add(int firstTarget, Events events, Accumulators into) {
        Accumulators panel = panels[firstTarget / width];
        if (events.count() > 0) {
            int form = events.isGraded() ? 1 : 0;
            VectorKernels.RowsStep loop = loops[form];
            if (loop == null) {
                loop = VectorKernels.ofWidth(bits).rows(sums.isInts(), events.isGraded());
                loops[form] = loop;
            }
            loop.add(panel, events, into, firstTarget);
        }
    }
}
