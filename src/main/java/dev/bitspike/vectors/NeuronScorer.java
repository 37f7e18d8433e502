package dev.bitspike.vectors;

import static dev.bitspike.vectors.Signal.CLAMPED;
import static dev.bitspike.vectors.Signal.U_PRODUCT;
import static dev.bitspike.vectors.Signal.VTH_MANT;
import static dev.bitspike.vectors.Signal.V_PRODUCT;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Coverage and the mutation score of the plain neuron's vectors. */
final class NeuronScorer implements Scorer {
    private final Domain domain;
    private final Catalogue catalogue;
    private final Tally tally;
    private final List<Mutant> alive;
    private final List<Signal> watched;
    /** For each level and signal, the bits that have shown at that level. */
    private final long[][] seen = new long[2][Signal.ALL.size()];

    NeuronScorer(Domain domain, Catalogue catalogue) {
        this.domain = domain;
        this.catalogue = catalogue;
        tally = new Tally(CoverPlan.of(domain));
        alive = new ArrayList<>(catalogue.mutants());
        watched = Stream.concat(Signal.INPUTS.stream(), Stream.of(U_PRODUCT, V_PRODUCT))
                .filter(domain::matters)
                .toList();
    }

    @Override
    public void add(Wires row) {
        tally.add(row);
        for (Signal signal : watched) {
            if (domain.circuit().isVisible(signal, row)) {
                seen[0][signal.ordinal()] |= ~row.get(signal);
                seen[1][signal.ordinal()] |= row.get(signal);
            }
        }
        alive.removeIf(mutant -> mutant.isKilledBy(domain.circuit(), row));
    }

    @Override
    public Strength strength() {
        Tally.Groups bits = new Tally.Groups();
        for (Signal signal : watched) {
            for (int bit = 0; bit < Bits.width(domain.range(signal)); bit++) {
                for (int level = 0; level < 2; level++) {
                    // A threshold that no voltage reaches never shows its value.
                    boolean reachable = signal != VTH_MANT
                            || 1L << (bit + domain.arithmetic().shift()) <= domain.max(CLAMPED);
                    if (reachable && domain.bitCanBe(signal, bit, level)) {
                        bits.add(
                                signal.isInput() ? "input bits" : "product bits",
                                "bit " + bit + " of " + signal.key() + " = " + level,
                                (seen[level][signal.ordinal()] >> bit & 1) == 1);
                    }
                }
            }
        }
        Set<String> survivors = alive.stream().map(Mutant::name).collect(Collectors.toSet());
        Tally.Groups families = new Tally.Groups();
        catalogue
                .mutants()
                .forEach(mutant -> families.add(mutant.family(), mutant.name(), !survivors.contains(mutant.name())));
        return new Strength(
                tally.rows(),
                Stream.concat(tally.scores().stream(), bits.scores().stream()).toList(),
                families.scores(),
                catalogue.equivalent().size());
    }
}
