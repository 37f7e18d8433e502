package dev.bitspike.internal.quantize.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.model.synapse.WeightFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WeightFormatSetTest {
    @Property(seed = "6", tries = 300)
    void everyWeightLandsOnTheGridOfItsGroupWithinHalfAStep(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        int bits = 2 + dice.below(7);
        double top = WeightFormatSet.ceiling(bits, true) / (1 + dice.below(2000));
        WeightFormatSet palette = WeightFormatSet.of(dice.oneIn(2) ? 0 : -top, top, bits, 1 + dice.below(16));
        double weight = top * dice.below(1001) / 1000;
        WeightFormat format = palette.formats().get(palette.choose(weight));
        assertThat(format.holds(WeightFormatSet.mantissa(format, weight))).isTrue();
        assertThat(palette.round(weight))
                .isCloseTo(
                        weight,
                        within(Math.scalb(
                                        (double) palette.formats().get(0).step(),
                                        palette.formats().get(0).exponent() - 1)
                                + 1e-9));
    }
}
