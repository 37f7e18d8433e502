package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.Range;

/** The bits that a model's parts take in memory. The reference core lays out its own memories, and counts those. */
public final class StorageBits {
    private StorageBits() {}

    /** The width of an index among so many things; 0 if there is only one. */
    public static int ofIndex(long things) {
        return things < 2 ? 0 : new Range(0, things - 1).bits();
    }

    /** One weight, with the index of its target among {@code listedTargets} and its delay among {@code delays}. A dense matrix lists no target. */
    public static int ofSynapse(WeightFormat format, long listedTargets, long delays) {
        return format.bits() + ofIndex(listedTargets) + ofIndex(delays);
    }

    /** A connection's mantissas and, if {@code indexed}, the target of each listed synapse. */
    public static long ofWeights(Connection connection, boolean indexed) {
        return connection.delayGroups().stream()
                .mapToLong(group -> (long) group.wiring().slots()
                        * ofSynapse(
                                connection.weightFormat(),
                                indexed && group.wiring() instanceof Sparse
                                        ? group.wiring().targets()
                                        : 1,
                                1))
                .sum();
    }

    /** One neuron's u, v and refractory counter. */
    public static int ofState(Arithmetic arithmetic) {
        return arithmetic.uBits() + arithmetic.vBits() + arithmetic.refractoryBits();
    }

    /** What the search for narrow words varies in a neuron: u, v and the two decays. */
    public static int ofStateAndDecays(Arithmetic arithmetic) {
        return arithmetic.uBits() + arithmetic.vBits() + 2 * arithmetic.decayBits();
    }

    /** One neuron's extension registers and channel states, at the widths of their ports. */
    public static int ofExtension(int channels) {
        // The four words of a channel are its state, jump, reversal potential and coupling.
        int channel = ofIndex(ChannelKind.values().length)
                + Extension.DECAY.bits()
                + 4 * Extension.WORD.bits()
                + Extension.FRACTION_BITS.bits()
                + Extension.INPUT_SHIFT.bits();
        return Extension.WORD.bits() + 2 * Extension.GAIN.bits() + channels * channel;
    }

    /** One neuron's states, and those of its registers that differ between neurons. */
    public static int ofRule(IntegerNeurons neurons) {
        return neurons.netlist().rule().ports().stream()
                .filter(port -> port.role() == Port.Role.STATE
                        || !neurons.registers()
                                .getOrDefault(port.name(), IntParameter.ZERO)
                                .isShared())
                .mapToInt(port -> port.type().bits())
                .sum();
    }
}
