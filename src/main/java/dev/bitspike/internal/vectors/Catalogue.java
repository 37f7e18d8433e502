package dev.bitspike.internal.vectors;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** The mistakes that a datapath could hold. One is set aside only by a rule that shows it changes no output; that no vector kills it is never a reason. */
final class Catalogue {
    private final Circuit circuit;
    private final List<Mutant> mutants = new ArrayList<>();
    private final List<Mutant> equivalent = new ArrayList<>();

    Catalogue(Circuit circuit) {
        this.circuit = circuit;
    }

    /** Those of the plain neuron. */
    static Catalogue of(Domain domain) {
        Catalogue catalogue = new Catalogue(domain.circuit());
        new ComparisonMutants(domain, catalogue).addAll();
        new ResetMutants(domain, catalogue).addAll();
        new DecayMutants(domain, catalogue).addAll();
        new SumMutants(domain, catalogue).addAll();
        new WireMutants(domain, catalogue).addAll();
        return catalogue;
    }

    /** A signal that takes a wrong value, worked out from the signals of the correct update. */
    void add(String family, String name, boolean canDiffer, Signal signal, ToLongFunction<Wires> fault) {
        add(family, name, canDiffer, good -> circuit.shows(good, signal, fault.applyAsLong(good)));
    }

    /** {@code canDiffer} is false only where the mistake provably makes no difference. */
    void add(String family, String name, boolean canDiffer, Predicate<Wires> killedBy) {
        (canDiffer ? mutants : equivalent).add(new Mutant(family, name, killedBy));
    }

    List<Mutant> mutants() {
        return mutants;
    }

    List<Mutant> equivalent() {
        return equivalent;
    }
}
