package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** The mistakes that a datapath could hold. One is set aside only by a rule that shows it changes no output; that no vector kills it is never a reason. */
public final class FaultList {
    private final Circuit circuit;
    private final List<Mutant> mutants = new ArrayList<>();
    private final List<Mutant> equivalent = new ArrayList<>();

    public FaultList(Circuit circuit) {
        this.circuit = circuit;
    }

    /** Those of the plain neuron. */
    public static FaultList of(Domain domain) {
        FaultList catalogue = new FaultList(domain.circuit());
        new ComparisonMutants(domain, catalogue).addAll();
        new ResetMutants(domain, catalogue).addAll();
        new DecayMutants(domain, catalogue).addAll();
        new SumMutants(domain, catalogue).addAll();
        new WireMutants(domain, catalogue).addAll();
        return catalogue;
    }

    /** A signal that takes a wrong value, worked out from the signals of the correct update. */
    void add(String family, String name, boolean canDiffer, Wire signal, ToLongFunction<Transaction> fault) {
        add(family, name, canDiffer, good -> circuit.shows(good, signal, fault.applyAsLong(good)));
    }

    /** {@code canDiffer} is false only where the mistake provably makes no difference. */
    public void add(String family, String name, boolean canDiffer, Predicate<Transaction> killedBy) {
        (canDiffer ? mutants : equivalent).add(new Mutant(family, name, killedBy));
    }

    public List<Mutant> mutants() {
        return mutants;
    }

    public List<Mutant> equivalent() {
        return equivalent;
    }
}
