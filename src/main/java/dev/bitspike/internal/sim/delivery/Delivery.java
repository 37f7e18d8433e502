package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Wiring;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Carries one connection's arriving events into its target's sums. */
public final class Delivery {
    private final int port;
    private final SpikeHistory source;
    private final int[] bounds;
    private final int[] delays;
    private final SpikeFanout[] fanouts;
    private final Accumulators target;
    /** Under {@code after_sum}, the connection's own sum, which is shifted as a whole. */
    private final @Nullable Accumulators own;

    private final double afterSum;

    /** {@code isFirst} is whether no other connection adds to the port before this one, and {@code updates} are those of the target in the run. */
    public Delivery(
            Connection connection,
            Arithmetic arithmetic,
            NeuronState state,
            SpikeHistory source,
            int[] bounds,
            Kernel kernel,
            double updates,
            boolean isFirst) {
        this.source = source;
        this.bounds = bounds;
        port = connection.port();
        target = state.sums(port);
        afterSum = connection.floatScale();
        boolean integer = state instanceof IntegerState;
        boolean shiftsSum = integer && arithmetic.weightShift() == Arithmetic.WeightShift.AFTER_SUM && afterSum < 1;
        int size = bounds[bounds.length - 1];
        own = !shiftsSum ? null : target.another(size);
        WeightScaling scaling = shiftsSum
                ? new WeightScaling(0, 1)
                : integer && afterSum < 1
                        ? new WeightScaling(-connection.weightFormat().exponent(), 1)
                        : new WeightScaling(0, afterSum);
        delays = connection.delayGroups().stream().mapToInt(DelayGroup::delay).toArray();
        fanouts = connection.delayGroups().stream()
                .map(group -> SpikeFanout.of(
                        group,
                        scaling,
                        own != null ? own : target,
                        bounds,
                        kernel.forPopulation(updates * reach(group.wiring())),
                        source.canLead() && (integer || (isFirst && delays.length == 1))))
                .toArray(SpikeFanout[]::new);
        if (Arrays.stream(fanouts).anyMatch(fanout -> fanout instanceof DenseFanout dense && dense.sumsAhead())) {
            source.lead();
        }
    }

    /** A matrix is worth a vector loop sooner than its neurons are, since each of them takes many weights in a step. */
    private static double reach(Wiring wiring) {
        return wiring instanceof Wiring.Dense ? Math.max(1, wiring.sources() / 32.0) : 1;
    }

    public int port() {
        return port;
    }

    public boolean hasArrivals(int step) {
        for (int delay : delays) {
            if (source.sent(step - delay).count() > 0) {
                return true;
            }
        }
        return false;
    }

    public boolean scatters(int step) {
        for (int group = 0; group < fanouts.length; group++) {
            if (fanouts[group].scatters(source.sent(step - delays[group]))) {
                return true;
            }
        }
        return false;
    }

    /** What every part does before any part {@link #deliver}s, if the step {@link #scatters}. */
    public void scatter(int step, int part) {
        for (int group = 0; group < fanouts.length; group++) {
            Events events = source.sent(step - delays[group]);
            if (fanouts[group].scatters(events)) {
                fanouts[group].scatter(events, part);
            }
        }
    }

    /** Returns whether any event arrived. */
    public boolean deliver(int step, int part) {
        if (!hasArrivals(step)) {
            return false;
        }
        for (int group = 0; group < fanouts.length; group++) {
            if (source.sent(step - delays[group]).count() > 0) {
                fanouts[group].deliver(source, step - delays[group], part);
            }
        }
        if (own != null) {
            for (int i = bounds[part]; i < bounds[part + 1]; i++) {
                target.add(i, Math.floor(own.get(i) * afterSum));
            }
            own.clear(bounds[part], bounds[part + 1]);
        }
        return true;
    }
}
