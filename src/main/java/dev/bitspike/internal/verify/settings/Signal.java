package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.Readings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** A column in which a device reports a state or the spike of a neuron. {@code index} is its place among a row's readings. */
public record Signal(String name, int index) {
    static final Signal U = new Signal("u", 0);
    static final Signal V = new Signal("v", 1);
    static final Signal SPIKE = new Signal(Rule.SPIKE, 2);
    static final Signal REF = new Signal("ref", 3);

    /** The signals that any trace may have, in the order of cause and effect. They are 0 for a neuron that lacks them. */
    static final List<Signal> USUAL = List.of(U, V, SPIKE, REF);

    /** The usual ones, and then the network's other states. */
    static List<Signal> of(Network network) {
        List<Signal> all = new ArrayList<>(USUAL);
        network.populations().stream()
                .flatMap(population -> population.neurons().stateNames().stream())
                .forEach(name -> {
                    if (all.stream().noneMatch(known -> known.name.equalsIgnoreCase(name))) {
                        all.add(new Signal(name, all.size()));
                    }
                });
        return all;
    }

    /** Its column in a trace. */
    String key() {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Its column in unit vectors. */
    String nextKey() {
        return equals(SPIKE) ? key() : key() + "_next";
    }

    /**
     * Where a population keeps this signal. A state of -1 means the spike, or a usual signal that the population lacks,
     * which reads 0. Empty for any other state that it lacks, whose cells are not compared.
     */
    Optional<ShownState> in(IntegerNeurons neurons) {
        int state = neurons.shownAs(name);
        return Optional.of(new ShownState(
                        this,
                        state,
                        state >= 0
                                ? neurons.states().get(state).type()
                                : equals(SPIKE) ? neurons.spikeType() : Range.FLAG))
                .filter(shown -> state >= 0 || index < USUAL.size());
    }

    record ShownState(Signal signal, int state, Range type) {
        long of(IntegerState neurons, int neuron) {
            return state >= 0 ? neurons.variable(state, neuron) : signal.equals(SPIKE) ? neurons.sent(neuron) : 0;
        }

        Optional<Netlist.Output> output(Netlist rule) {
            return state >= 0
                    ? Optional.of(rule.states().get(state))
                    : Optional.of(rule.spike()).filter(spike -> signal.equals(SPIKE));
        }
    }

    /** This signal's value after an update. It must be one of {@link #USUAL}. */
    long of(Update update) {
        return index == U.index
                ? update.u()
                : index == V.index ? update.v() : index == SPIKE.index ? Bits.flag(update.spike()) : update.ref();
    }

    /** Of a row's readings, those of some signals in their order. */
    static Readings pick(Readings row, List<Signal> signals) {
        Readings picked = new Readings(signals.size());
        IntStream.range(0, signals.size()).forEach(k -> picked.copy(k, row, signals.get(k).index));
        return picked;
    }
}
