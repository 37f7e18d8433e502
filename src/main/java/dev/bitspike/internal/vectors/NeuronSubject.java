package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;

import dev.bitspike.internal.core.HdlParameters;
import dev.bitspike.internal.fixed.Datapath;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The plain neuron update. */
record NeuronSubject(Domain domain, Datapath datapath) implements Subject {
    NeuronSubject(Domain domain) {
        this(domain, new Datapath(domain.arithmetic()));
    }

    @Override
    public String name() {
        return "neuron";
    }

    @Override
    public List<Field> fields() {
        return Stream.concat(Signal.INPUTS.stream(), Signal.OUTPUTS.stream())
                .map(signal -> new Field(
                        signal.key(),
                        signal.isInput() ? signal.key() + "_i" : signal.key().replace("_next", "") + "_o",
                        domain.circuit().portWidth(signal),
                        isSigned(signal),
                        signal.ordinal()))
                .toList();
    }

    private boolean isSigned(Signal signal) {
        return switch (signal) {
            case U_NEXT, V_NEXT -> domain.arithmetic().signed();
            case REF_NEXT, SPIKE -> false;
            default -> Domain.inputRange(signal, domain.arithmetic()).min() < 0;
        };
    }

    @Override
    public Map<String, Integer> parameters() {
        return new HdlParameters(domain.arithmetic()).parameters();
    }

    @Override
    public List<String> sources() {
        return Stream.concat(HdlParameters.NEURON_SOURCES.stream(), Stream.of("bitspike_neuron.vhd"))
                .toList();
    }

    @Override
    public Map<String, String> adapters() {
        return new TreeMap<>(Map.of("adapter.v", "adapter.v", "adapter.vhd", "adapter.vhd"));
    }

    @Override
    public List<Behaviour> behaviours() {
        return Behaviour.of(domain);
    }

    @Override
    public Wires blank() {
        return new Wires();
    }

    /** The expected values are the simulator's own; the circuit only shows what lies between. */
    @Override
    public Wires evaluate(Wires row) {
        domain.circuit().evaluate(row).setOutputs(datapath.update(row.registers(), row.state(), row.get(ACC)));
        return row;
    }

    @Override
    public Scorer scorer() {
        return new Scorer(
                Stream.concat(CoverPlan.of(domain).stream(), CoverPlan.bits(domain).stream())
                        .toList(),
                Catalogue.of(domain));
    }

    @Override
    public List<Wires> directed() {
        return DirectedSet.of(domain, Catalogue.of(domain).mutants()).stream()
                .map(this::evaluate)
                .toList();
    }

    @Override
    public Supplier<Wires> random(long seed) {
        Solver solver = new Solver(domain, seed);
        return () -> evaluate(solver.next());
    }
}
