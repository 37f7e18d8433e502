package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.Codes;
import dev.bitspike.internal.model.Population;
import dev.bitspike.internal.model.Range;
import dev.bitspike.internal.model.Reals;
import java.util.List;

/** Collects one population's decisions as its registers are rounded. */
record Ledger(Population population, List<Decision> decisions) {
    /** Rounds {@code (asked - origin) * counts} into a range, and records what that gives back. */
    Codes code(String parameter, String unit, Reals asked, Reals origin, Reals counts, Range range) {
        Codes codes = Codes.of(
                population.size(), i -> range.clamp(Math.round((asked.get(i) - origin.get(i)) * counts.get(i))));
        add(
                parameter,
                unit,
                asked,
                codes.toReals(),
                Reals.of(population.size(), i -> origin.get(i) + (double) codes.get(i) / counts.get(i)));
        return codes;
    }

    /** A parameter that is zero and stays zero is no decision. */
    void add(String parameter, String unit, Reals asked, Reals code, Reals obtained) {
        if (!asked.isAll(0) || !obtained.isAll(0)) {
            decisions.add(new Decision(population.name(), population.size(), parameter, unit, asked, code, obtained));
        }
    }
}
