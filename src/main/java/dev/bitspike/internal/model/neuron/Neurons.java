package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What the neurons of a population are: integers that follow a netlist, a float step, or parameters in physical units. */
public sealed interface Neurons permits IntegerNeurons, Dynamics, PhysicalNeuron {
    /** The named ports after port 0, which every neuron has. A connection ends on one port. */
    List<String> channelNames();

    /** In the order in which an engine keeps them. */
    default List<String> stateNames() {
        return LoihiRule.stateNames(channelNames().size());
    }

    /**
     * The index of the state that a trace shows under a name, in any case; -1 if there is none. Without a state {@code v}, the first
     * one other than {@code u} and {@code ref} stands for it.
     */
    default int shownAs(String column) {
        List<String> names =
                stateNames().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        int own = names.indexOf(column.toLowerCase(Locale.ROOT));
        return own >= 0 || !column.equals("v")
                ? own
                : IntStream.range(0, names.size())
                        .filter(k -> !List.of("u", "ref").contains(names.get(k)))
                        .findFirst()
                        .orElse(-1);
    }

    /** The values of a spike, where 0 is none. */
    default Range spikeType() {
        return Range.FLAG;
    }

    /** Whether a spike is a number, and no truth value. Even one that is 0 or 1 in integers can have a fraction in float. */
    default boolean sendsValues() {
        return false;
    }

    /** Whether a spike's value is a number of spikes, each of which counts. */
    default boolean firesSeveral() {
        return false;
    }

    /** Whether they are Loihi's neuron with no extension, or its float form. Such populations share their vector loops. */
    default boolean isPlain() {
        return false;
    }

    /** Whether the integer core can run them as they stand. Their weights are then mantissas. */
    default boolean isInteger() {
        return this instanceof IntegerNeurons;
    }
}
