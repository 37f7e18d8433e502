package dev.bitspike.internal.engine.lanes;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs of one population whose ports get chosen values. */
public final class DrivenRuns {
    private DrivenRuns() {}

    /** Each port gets values of its own range through a weight of 1. */
    static Run random(
            SeededRandom dice, Arithmetic arithmetic, Neurons neurons, List<Range> ports, int size, int steps) {
        return of(
                arithmetic,
                neurons,
                size,
                ports.stream()
                        .map(range -> Stream.generate(() -> RealParameter.of(size, i -> (double) dice.in(range)))
                                .limit(steps)
                                .toList())
                        .toList());
    }

    /** The values are by port and then by step. A port that only gets zeros has no connection. */
    public static Run of(Arithmetic arithmetic, Neurons neurons, int size, List<List<RealParameter>> ports) {
        List<Input> inputs = new ArrayList<>();
        List<Connection> connections = new ArrayList<>();
        short[] ones = new short[size];
        Arrays.fill(ones, (short) 1);
        for (List<RealParameter> rows : ports) {
            String name = "in" + inputs.size();
            if (!rows.stream().allMatch(row -> row.isAll(0))) {
                connections.add(new Connection(
                        name,
                        "a",
                        inputs.size(),
                        new WeightFormat(WeightFormat.Sign.EXCITATORY, 8, 0),
                        List.of(new DelayGroup(0, new Wiring.OneToOne(size), new Weights.Mantissas(ones)))));
            }
            inputs.add(new Input(name, Shape.flat(size), new Generator.Recorded(rows)));
        }
        return Run.of(
                new Network(
                        "random",
                        Settings.DEFAULT.with(arithmetic),
                        inputs,
                        List.of(new Population("a", Shape.flat(size), neurons)),
                        connections),
                ports.get(0).size());
    }
}
