package dev.bitspike.internal.model.network;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Synapses from one source to one port of a population.
 *
 * @param port 0 for the accumulator, or 1 more than the index of one of {@link Neurons#channelNames}
 * @param format present when the weights are mantissas
 */
public record Connection(
        String from, String to, int port, @Nullable WeightFormat format, List<DelayGroup> delayGroups) {
    public Connection {
        delayGroups = List.copyOf(delayGroups);
    }

    /** The format of a connection of a register-level network. */
    public WeightFormat weightFormat() {
        return requireNonNull(format, "the connection is not quantized");
    }

    /** What the stored weights are multiplied by in the float model. */
    public double floatScale() {
        return format == null ? 1 : Math.scalb(1.0, format.exponent());
    }

    public long storedWeights() {
        return delayGroups.stream().mapToLong(group -> group.wiring().slots()).sum();
    }

    public String label() {
        return from + " -> " + to;
    }
}
