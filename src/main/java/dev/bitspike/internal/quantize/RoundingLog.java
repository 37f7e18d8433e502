package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.support.Range;
import java.util.List;

/** Rounds one population's parameters to registers, and records what each became. */
record RoundingLog(Population population, List<RoundedParameter> decisions) {
    /** Rounds {@code (asked - origin) * counts} into a range, and records what that gives back. */
    IntParameter code(
            String parameter,
            String unit,
            RealParameter asked,
            RealParameter origin,
            RealParameter counts,
            Range range) {
        IntParameter codes = IntParameter.of(
                population.size(), i -> range.clamp(Math.round((asked.get(i) - origin.get(i)) * counts.get(i))));
        add(
                parameter,
                unit,
                asked,
                codes.toReals(),
                RealParameter.of(population.size(), i -> origin.get(i) + (double) codes.get(i) / counts.get(i)));
        return codes;
    }

    /** Records a parameter, unless it is zero before and after. */
    void add(String parameter, String unit, RealParameter asked, RealParameter code, RealParameter obtained) {
        if (!asked.isAll(0) || !obtained.isAll(0)) {
            decisions.add(
                    new RoundedParameter(population.name(), population.size(), parameter, unit, asked, code, obtained));
        }
    }
}
