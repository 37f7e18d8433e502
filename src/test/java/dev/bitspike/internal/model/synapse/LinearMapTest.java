package dev.bitspike.internal.model.synapse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.internal.model.Shape;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LinearMapTest {
    @Property(seed = "2", tries = 200)
    @Slow
    void foldingTwoMapsEqualsApplyingOneAfterTheOther(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Shape in = new Shape(4, 9 + dice.below(4), 9 + dice.below(4));
        LinearMap first = any(dice, in);
        LinearMap second = any(dice, first.wiring() instanceof Convolution kernel ? kernel.out() : in);
        double[] input =
                DoubleStream.generate(() -> dice.below(9) - 4).limit(in.size()).toArray();
        assertThat(first.then(second).apply(input)).containsExactly(second.apply(first.apply(input)), within(1e-9));
    }

    @Test
    void aPoolBeforeAPaddedConvolutionStaysOneConvolution() {
        Convolution.Axis pool = new Convolution.Axis(2, 2, 0, 1);
        Convolution.Axis padded = new Convolution.Axis(3, 1, 1, 1);
        LinearMap both = filled(new SeededRandom(1), new Convolution(new Shape(4, 8, 8), 4, 4, pool, pool))
                .then(filled(new SeededRandom(2), new Convolution(new Shape(4, 4, 4), 6, 1, padded, padded)));
        assertThat(both.wiring())
                .isEqualTo(new Convolution(
                        new Shape(4, 8, 8), 6, 1, new Convolution.Axis(6, 2, 2, 1), new Convolution.Axis(6, 2, 2, 1)));
    }

    private static LinearMap any(SeededRandom dice, Shape in) {
        Supplier<Convolution.Axis> axis = () -> new Convolution.Axis(
                1 + dice.below(in.rows() > 8 && in.columns() > 8 ? 3 : 2),
                1 + dice.below(2),
                dice.below(3),
                1 + dice.below(2));
        return switch (dice.below(8)) {
            case 0 -> filled(dice, new Wiring.Dense(in.size(), in.size()));
            case 1 -> filled(dice, new Wiring.OneToOne(in.size()));
            case 2 -> LinearMap.diagonal(in.size(), i -> Math.floorDiv(i, in.area()) - 1.5);
            default -> filled(dice, new Convolution(in, 4, 1 << dice.below(3), axis.get(), axis.get()));
        };
    }

    private static LinearMap filled(SeededRandom dice, Wiring wiring) {
        return new LinearMap(wiring, Weights.Values.of(wiring.slots(), slot -> dice.below(7) - 3));
    }
}
