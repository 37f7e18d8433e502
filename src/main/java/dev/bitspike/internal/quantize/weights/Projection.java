package dev.bitspike.internal.quantize.weights;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import java.util.List;

/**
 * A float connection on its way to mantissas.
 *
 * @param source the index of its source in the network
 * @param largestValue the most that the source sends
 * @param ownLines whether it carries a neuron's own changing current, whose scale goes into the input's values and not into weights
 */
public record Projection(Connection connection, int source, double largestValue, boolean ownLines) {
    /** A convolution split further would be delivered many times over. */
    private static final int MOST_KERNELS = 4;

    /** {@code pre} and {@code post} stand for all the synapses that share a convolution's weight. */
    public interface WeightVisitor {
        void weight(int pre, int post, double value);
    }

    public boolean isConvolution() {
        return connection.delayGroups().stream().anyMatch(group -> group.wiring() instanceof Convolution);
    }

    public int groups(Quantization options) {
        return isConvolution() ? Math.min(options.groups(), MOST_KERNELS) : options.groups();
    }

    /** Each stored weight once. */
    public void forEachWeight(WeightVisitor visitor) {
        for (DelayGroup group : connection.delayGroups()) {
            double scale = connection.floatScale();
            if (group.wiring() instanceof Wiring.Dense dense && group.weights() instanceof Weights.Values weights) {
                // The quantizer passes over a matrix many times, and the general way costs two more calls a weight.
                double[] values = weights.values();
                for (int pre = 0, slot = 0; pre < dense.sources(); pre++) {
                    for (int post = 0; post < dense.targets(); post++) {
                        visitor.weight(pre, post, values[slot++] * scale);
                    }
                }
                continue;
            }
            forEachSlot(
                    group.wiring(),
                    (pre, post, slot) ->
                            visitor.weight(pre, post, group.weights().get(slot) * scale));
        }
    }

    private double value(DelayGroup group, int slot) {
        return group.weights().get(slot) * connection.floatScale();
    }

    static void forEachSlot(Wiring wiring, Wiring.Visitor visitor) {
        if (wiring instanceof Convolution kernel) {
            int area = kernel.out().area();
            int middle =
                    kernel.in().rows() / 2 * kernel.in().columns() + kernel.in().columns() / 2;
            for (int slot = 0; slot < kernel.slots(); slot++) {
                visitor.synapse(
                        kernel.inChannelOf(slot) * kernel.in().area() + middle, kernel.outChannelOf(slot) * area, slot);
            }
        } else {
            wiring.forEach(visitor);
        }
    }

    /** The same synapses, listed one by one. */
    public Projection expanded() {
        Wiring any = connection.delayGroups().get(0).wiring();
        List<DelayGroup> groups = SparsePacker.pack(
                any.sources(),
                any.targets(),
                false,
                sink -> connection
                        .delayGroups()
                        .forEach(group -> group.wiring()
                                .forEach((pre, post, slot) ->
                                        sink.synapse(pre, post, value(group, slot), group.delay()))));
        return new Projection(
                new Connection(connection.from(), connection.to(), connection.port(), null, groups),
                source,
                largestValue,
                ownLines);
    }
}
