package dev.bitspike.internal.quantize.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.model.synapse.WeightFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WeightFormatSetTest {
    /** The weights lie on a fine binary grid, so that many are halfway between two that a format has. */
    @Property(seed = "7", tries = 2000)
    void theChoiceIsThatOfASearchThroughEveryMantissa(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        int bits = 1 + dice.below(8);
        double top = 1 + dice.below(1 << dice.below(15));
        boolean both = dice.oneIn(2) && bits > 1;
        boolean negative = dice.oneIn(2);
        WeightFormatSet palette =
                WeightFormatSet.of(both || negative ? -top : 0, both || !negative ? top : 0, bits, 1 + dice.below(16));
        double weight = (dice.oneIn(2) ? -0.25 : 0.25) * dice.below(1 + (int) (5 * top) / (1 << dice.below(6)));
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < palette.formats().size(); k++) {
            WeightFormat format = palette.formats().get(k);
            for (long mantissa = format.range().min();
                    mantissa <= format.range().max();
                    mantissa += format.step()) {
                double error = Math.abs(format.scaled((int) mantissa) - weight);
                best = error < least ? k : best;
                least = Math.min(least, error);
            }
        }
        assertThat(Math.abs(palette.round(weight) - weight)).isEqualTo(least);
        assertThat(palette.choose(weight)).isEqualTo(best);
    }

    @Property(seed = "6", tries = 300)
    void everyWeightLandsOnTheGridOfItsGroupWithinHalfAStep(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        int bits = 2 + dice.below(7);
        double top = WeightFormatSet.ceiling(bits, true) / (1 + dice.below(2000));
        WeightFormatSet palette = WeightFormatSet.of(dice.oneIn(2) ? 0 : -top, top, bits, 1 + dice.below(16));
        double weight = top * dice.below(1001) / 1000;
        WeightFormat format = palette.formats().get(palette.choose(weight));
        assertThat(format.holds(palette.mantissa(palette.choose(weight), weight)))
                .isTrue();
        assertThat(palette.round(weight))
                .isCloseTo(
                        weight,
                        within(Math.scalb(
                                        (double) palette.formats().get(0).step(),
                                        palette.formats().get(0).exponent() - 1)
                                + 1e-9));
    }
}
