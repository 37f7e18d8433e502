package dev.bitspike.internal.sim.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.Weights;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick ways of delivery give the sums of a plain walk over every synapse. */
class DeliveryTest {
    private static Convolution.Axis axis(SeededRandom dice) {
        return new Convolution.Axis(1 + dice.below(4), 1 + dice.below(5), dice.below(6), 1 + dice.below(3));
    }

    @Property(seed = "1", tries = 150)
    void aConvolutionOfAnyGeometryAddsInTheOrderOfItsEvents(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        int groups = 1 + dice.below(2);
        Convolution wiring = new Convolution(
                new Shape(groups * (1 + dice.below(2)), 10 + dice.below(12), 10 + dice.below(12)),
                groups * (1 + dice.below(20)),
                groups,
                axis(dice),
                axis(dice));
        boolean ints = dice.oneIn(2);
        boolean graded = dice.oneIn(2);
        Weights weights = Weights.Values.of(wiring.slots(), slot -> (dice.below(200) - 100) / (ints ? 1.0 : 7.0));
        Events events = new Events();
        IntStream.range(0, wiring.sources())
                .filter(i -> !dice.oneIn(4))
                .forEach(i -> events.add(i, graded ? dice.below(9) - 4 : 1));
        double[] expected = new double[wiring.targets()];
        for (int event = 0; event < events.count(); event++) {
            double value = events.value(event);
            wiring.forEachFrom(events.index(event), (pre, post, slot) -> expected[post] += weights.get(slot) * value);
        }

        Accumulators sums = ints ? Accumulators.ofInts(expected.length) : Accumulators.ofReals(expected.length);
        int[] bounds = {0, 1 + dice.below(expected.length), expected.length};
        SpikeFanout fanout = new ConvolutionFanout(
                wiring,
                weights,
                new WeightScaling(0, 1),
                sums,
                bounds,
                dice.oneIn(2) ? Kernel.scalar("test") : Kernel.vector(128 << dice.below(3)));
        for (int round = 0; round < 2; round++) {
            sums.clear(0, expected.length);
            fanout.deliver(events, 0);
            fanout.deliver(events, 1);
            assertThat(IntStream.range(0, expected.length)
                            .mapToDouble(sums::get)
                            .toArray())
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"-1, 1, 1", "-2, 1, 2", "-1, 2, 2"})
    void piecesOfAMatrixAreJoinedOnlyIfNoBitIsShiftedOutAndTheyArriveTogether(
            int exponent, int delay, int connections) {
        Network network =
                ModelSource.ofText("split", """
    populations: {a: {size: 2, registers: {vth_mant: 1}}}
    connections:
    - {from: a, to: a, pattern: sparse, synapses: [[0, 0, 3], [0, 1, 5]], weight_exp: 2}
    - {from: a, to: a, pattern: sparse, synapses: [[0, 1, -6], [1, 0, -2]], weight_exp: %d, delay: %d}
    """.formatted(exponent, delay)).network();
        List<Connection> merged = DenseMerger.merge(network.connections());
        assertThat(merged).hasSize(connections);
        if (connections == 1) {
            assertThat(((Weights.Values) merged.get(0).delayGroups().get(0).weights()).values())
                    .containsExactly(12, 17, -1, 0);
        }
    }
}
