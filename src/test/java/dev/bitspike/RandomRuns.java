package dev.bitspike;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Seeded register-level networks with every kind of wiring, delay and weight format, under graded input. */
public final class RandomRuns {
    private RandomRuns() {}

    public static Run of(SeededRandom dice, Arithmetic arithmetic, int size, int steps) {
        Shape image = new Shape(2, 3 + dice.below(3), 3 + dice.below(3));
        Convolution kernel = new Convolution(image, 4, 1 + dice.below(2), axis(dice), axis(dice));
        List<Input> inputs = List.of(input(dice, "image", image, steps), input(dice, "lines", Shape.flat(size), steps));
        List<Population> populations = List.of(
                new Population("wide", Shape.flat(size), dice.bank(arithmetic, size)),
                new Population("maps", kernel.out(), dice.bank(arithmetic, kernel.targets())));
        List<Connection> connections = List.of(
                connection(dice, "image", "maps", kernel, dice.below(3)),
                connection(dice, "lines", "wide", new Wiring.OneToOne(size), dice.below(2)),
                connection(dice, "maps", "wide", new Wiring.Dense(kernel.targets(), size), dice.below(3)),
                sparse(dice, "wide", size, "wide", size),
                sparse(dice, "wide", size, "maps", kernel.targets()));
        return new Run(
                new Network("random", Settings.DEFAULT.with(arithmetic), inputs, populations, connections),
                Map.of(),
                steps,
                dice.oneIn(3) ? 5 + dice.below(5) : 0,
                new Execution(Kernel.scalar("test"), 1));
    }

    private static Convolution.Axis axis(SeededRandom dice) {
        return new Convolution.Axis(1 + dice.below(2), 1 + dice.below(2), dice.below(2), 1 + dice.below(2));
    }

    private static Input input(SeededRandom dice, String name, Shape shape, int steps) {
        long largest = 1L << dice.among(List.of(0, 0, 3, 7, 12, 20));
        return new Input(
                name,
                shape,
                new Generator.Recorded(Stream.generate(() -> dice.oneIn(6)
                                ? RealParameter.ZERO
                                : RealParameter.of(
                                        shape.size(),
                                        i -> dice.oneIn(2) ? 0 : (double) dice.in(new Range(-largest, largest))))
                        .limit(steps)
                        .toList()));
    }

    private static WeightFormat format(SeededRandom dice) {
        return new WeightFormat(
                dice.among(List.of(WeightFormat.Sign.values())), dice.oneIn(2) ? 8 : 1 + dice.below(8), (int)
                        dice.in(WeightFormat.EXPONENT));
    }

    private static short mantissa(SeededRandom dice, WeightFormat format) {
        return (short) (dice.in(format.range()) / format.step() * format.step());
    }

    private static Connection connection(SeededRandom dice, String from, String to, Wiring wiring, int delay) {
        WeightFormat format = format(dice);
        short[] codes = new short[wiring.slots()];
        for (int slot = 0; slot < codes.length; slot++) {
            codes[slot] = mantissa(dice, format);
        }
        return new Connection(
                from, to, 0, format, List.of(new DelayGroup(delay, wiring, new Weights.Mantissas(codes))));
    }

    private static Connection sparse(SeededRandom dice, String from, int sources, String to, int targets) {
        WeightFormat format = format(dice);
        List<int[]> synapses = Stream.generate(() ->
                        new int[] {dice.below(sources), dice.below(targets), mantissa(dice, format), 1 + dice.below(3)})
                .limit(3L * sources)
                .toList();
        return new Connection(
                from,
                to,
                0,
                format,
                SparsePacker.pack(
                        sources,
                        targets,
                        true,
                        sink -> synapses.forEach(each -> sink.synapse(each[0], each[1], each[2], each[3]))));
    }
}
