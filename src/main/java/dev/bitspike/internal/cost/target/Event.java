package dev.bitspike.internal.cost.target;

import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.rtlcore.Phase;
import java.util.List;

/** What is counted. A table prices any of them, and prices add: an idle neuron also pays for {@code neuron_update}. */
public enum Event {
    STEP("steps", Phase.OVERHEAD),
    NEURON_UPDATE("neuron_updates", Phase.UPDATE),
    ACTIVE_NEURON("active_neuron_updates", Phase.UPDATE),
    IDLE_NEURON("idle_neuron_updates", Phase.UPDATE),
    EXTENSION_NEURON("extension_neuron_updates", Phase.UPDATE),
    EXTENSION_CHANNEL("extension_channel_updates", Phase.UPDATE),
    SPIKE("spikes", Phase.OUTPUT),
    INPUT_EVENT("input_events", Phase.FETCH),
    /** A spike or input event, once, in the step in which it first reaches a connection. */
    DELIVERED_SPIKE("delivered_spikes", Phase.FETCH),
    SYNAPTIC_OP("synaptic_ops", Phase.ACCUMULATE),
    DENSE_OP("dense_ops", Phase.ACCUMULATE),
    SPARSE_OP("sparse_ops", Phase.ACCUMULATE),
    CONV_OP("conv_ops", Phase.ACCUMULATE),
    STORED_ZERO("stored_zeros", Phase.ACCUMULATE),
    /** Every neuron of the model, for each delivered spike: the work of a crossbar. */
    SWEPT_NEURON("swept_neurons", Phase.ACCUMULATE),
    MESSAGE_OUT("messages", Phase.OUTPUT),
    /** Those of inputs too. */
    MESSAGE_IN("messages_in", Phase.FETCH),
    HOP_EAST_WEST("hops_east_west", Phase.OUTPUT),
    HOP_NORTH_SOUTH("hops_north_south", Phase.OUTPUT),
    CHIP_TO_CHIP("chip_to_chip_messages", Phase.OUTPUT);

    public static final List<Event> ALL = List.of(values());

    private final String countKey;
    private final Phase phase;

    Event(String countKey, Phase phase) {
        this.countKey = countKey;
        this.phase = phase;
    }

    /** The name of its count in results. */
    public String countKey() {
        return countKey;
    }

    public Phase phase() {
        return phase;
    }

    /** Whether it happens only between the cores of a mesh. */
    public boolean needsMesh() {
        return compareTo(MESSAGE_OUT) >= 0;
    }

    /** Whether it can be charged to one core of a mesh. */
    public boolean belongsToCore() {
        return this != STEP
                && this != INPUT_EVENT
                && this != DELIVERED_SPIKE
                && this != STORED_ZERO
                && this != SWEPT_NEURON;
    }

    public static Event opOf(Wiring wiring) {
        return wiring instanceof Wiring.Dense ? DENSE_OP : wiring instanceof Convolution ? CONV_OP : SPARSE_OP;
    }
}
