package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a device reports of a neuron, in the order of cause and effect. */
public enum Signal {
    U,
    V,
    SPIKE,
    REF;

    static final List<Signal> ALL = List.of(values());

    /** Its column in a trace. */
    public String key() {
        return Names.key(this);
    }

    /** Its column in unit vectors. */
    public String nextKey() {
        return this == SPIKE ? key() : key() + "_next";
    }

    /** The values that its port can hold. */
    Range word(Arithmetic arithmetic) {
        return switch (this) {
            case U -> arithmetic.uWord().values();
            case V -> arithmetic.vWord().values();
            case SPIKE -> new Range(0, 1);
            case REF -> new Range(0, (1L << arithmetic.refractoryBits()) - 1);
        };
    }

    /** The output of a population's rule that it shows, if there is one. */
    Optional<Netlist.Output> output(Neurons neurons, Netlist rule) {
        int state = neurons instanceof RuleNeurons own
                ? own.shownAs(key())
                : List.of(U, V, REF).indexOf(this);
        return this == SPIKE
                ? Optional.of(rule.spike())
                : state < 0 ? Optional.empty() : Optional.of(rule.states().get(state));
    }

    Range word(Neurons neurons, Arithmetic arithmetic) {
        return neurons instanceof RuleNeurons own
                ? output(own, own.netlist()).map(Netlist.Output::type).orElse(Range.FLAG)
                : word(arithmetic);
    }

    /** Of a row's readings, which are by signal, those of some signals in their order. */
    static Readings pick(Readings row, List<Signal> signals) {
        Readings picked = new Readings(signals.size());
        IntStream.range(0, signals.size())
                .forEach(k -> picked.copy(k, row, signals.get(k).ordinal()));
        return picked;
    }

    long of(FixedState neurons, int neuron) {
        return switch (this) {
            case U -> neurons.exactU(neuron);
            case V -> neurons.exactV(neuron);
            case SPIKE -> neurons.exactSpike(neuron);
            case REF -> neurons.ref(neuron);
        };
    }

    long of(Update update) {
        return switch (this) {
            case U -> update.u();
            case V -> update.v();
            case SPIKE -> update.spike() ? 1 : 0;
            case REF -> update.ref();
        };
    }
}
