package dev.bitspike.internal.verify.generate;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;

import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import dev.bitspike.internal.verify.coverage.Behaviour;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.mutation.FaultList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The plain neuron update. */
public record NeuronUnit(Domain domain, Datapath datapath) implements UnitUnderTest {
    public NeuronUnit(Domain domain) {
        this(domain, new Datapath(domain.arithmetic()));
    }

    @Override
    public String name() {
        return "neuron";
    }

    @Override
    public List<VectorColumn> fields() {
        return Stream.concat(Wire.INPUTS.stream(), Wire.OUTPUTS.stream())
                .map(signal -> new VectorColumn(
                        signal.key(),
                        signal.isInput() ? signal.key() + "_i" : signal.key().replace("_next", "") + "_o",
                        domain.circuit().portWidth(signal),
                        isSigned(signal),
                        signal.ordinal()))
                .toList();
    }

    private boolean isSigned(Wire signal) {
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
    public Transaction blank() {
        return new Transaction();
    }

    /** The expected values are the simulator's own; the circuit only shows what lies between. */
    @Override
    public Transaction evaluate(Transaction row) {
        domain.circuit().evaluate(row).setOutputs(datapath.update(row.registers(), row.state(), row.get(ACC)));
        return row;
    }

    @Override
    public Scorer scorer() {
        return new Scorer(
                Stream.concat(CoverPlan.of(domain).stream(), CoverPlan.bits(domain).stream())
                        .toList(),
                FaultList.of(domain));
    }

    @Override
    public List<Transaction> directed() {
        return DirectedSet.of(domain, FaultList.of(domain).mutants()).stream()
                .map(this::evaluate)
                .toList();
    }

    @Override
    public Supplier<Transaction> random(long seed) {
        Solver solver = new Solver(domain, seed);
        return () -> evaluate(solver.next());
    }
}
