package dev.bitspike.vectors;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** The mistakes that a datapath could hold. One is set aside only by a rule of the {@link Domain} that shows it changes no output; that no vector kills it is never a reason. */
final class Catalogue {
    private final List<Mutant> mutants = new ArrayList<>();
    private final List<Mutant> equivalent = new ArrayList<>();

    Catalogue(Domain domain) {
        new ControlMutants(domain, this).addAll();
        new DecayMutants(domain, this).addAll();
        new SumMutants(domain, this).addAll();
        new WireMutants(domain, this).addAll();
    }

    /** {@code canDiffer} is false only where the mistake provably makes no difference. */
    void add(String family, String name, boolean canDiffer, Signal signal, ToLongFunction<Wires> fault) {
        (canDiffer ? mutants : equivalent).add(new Mutant(family, name, signal, fault));
    }

    List<Mutant> mutants() {
        return mutants;
    }

    List<Mutant> equivalent() {
        return equivalent;
    }
}
