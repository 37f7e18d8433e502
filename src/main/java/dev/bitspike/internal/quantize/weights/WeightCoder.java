package dev.bitspike.internal.quantize.weights;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.network.StorageBits;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Rounds one connection's weights, and splits them into groups by sign and exponent. */
public final class WeightCoder {
    private final Projection projection;
    private final IntToDoubleFunction factor;
    private final WeightFormatSet palette;
    private final List<Connection> connections = new ArrayList<>();
    private long weights;
    private long lost;
    private double squares;
    private double squaredErrors;
    private double worstAsked;
    private double worstObtained;

    /** {@code factor} turns a weight onto a neuron into units of 2^shift. */
    public WeightCoder(Projection projection, IntToDoubleFunction factor, Quantization options) {
        this.projection = projection;
        this.factor = factor;
        WeightFormatSet single = palette(projection, factor, options.weightBits(), 1);
        WeightFormatSet split = palette(projection, factor, options.weightBits(), projection.groups(options));
        boolean[] gains = {false};
        projection.forEachWeight((pre, post, value) -> gains[0] = gains[0]
                || single.round(value * factor.applyAsDouble(post)) != split.round(value * factor.applyAsDouble(post)));
        palette = gains[0] ? split : single;
        projection.forEachWeight((pre, post, value) -> tally(value, obtained(post, value)));
        for (int group = 0; group < palette.formats().size(); group++) {
            addGroup(group);
        }
    }

    public static WeightFormatSet palette(Projection projection, IntToDoubleFunction factor, int bits, int groups) {
        double[] ends = {0, 0};
        projection.forEachWeight((pre, post, value) -> {
            ends[0] = Math.min(ends[0], value * factor.applyAsDouble(post));
            ends[1] = Math.max(ends[1], value * factor.applyAsDouble(post));
        });
        return WeightFormatSet.of(ends[0], ends[1], bits, groups);
    }

    /** In the float model's unit. */
    public double obtained(int post, double value) {
        double scale = factor.applyAsDouble(post);
        return scale == 0 ? value : palette.round(value * scale) / scale;
    }

    public List<Connection> connections() {
        return connections;
    }

    public WeightCoding coding() {
        long bits = connections.stream()
                .mapToLong(connection -> StorageBits.ofWeights(connection, true))
                .sum();
        return new WeightCoding(
                projection.connection().label(),
                weights,
                lost,
                connections.stream().map(Connection::weightFormat).toList(),
                squares == 0 ? 0 : Math.sqrt(squaredErrors / squares),
                worstAsked,
                worstObtained,
                bits);
    }

    private void tally(double asked, double obtained) {
        weights += asked != 0 ? 1 : 0;
        lost += asked != 0 && obtained == 0 ? 1 : 0;
        squares += asked * asked;
        squaredErrors += (obtained - asked) * (obtained - asked);
        if (Math.abs(obtained - asked) > Math.abs(worstObtained - worstAsked) || worstAsked == 0) {
            worstAsked = asked;
            worstObtained = obtained;
        }
    }

    private void addGroup(int group) {
        Connection whole = projection.connection();
        boolean alone = palette.formats().size() == 1;
        List<DelayGroup> groups = new ArrayList<>();
        for (DelayGroup delayGroup : whole.delayGroups()) {
            short[] codes = new short[delayGroup.wiring().slots()];
            Projection.forEachSlot(delayGroup.wiring(), (pre, post, slot) -> {
                double weight = projection.value(delayGroup, slot) * factor.applyAsDouble(post);
                codes[slot] = (short)
                        (palette.choose(weight) == group
                                ? WeightFormatSet.mantissa(palette.formats().get(group), weight)
                                : 0);
            });
            if (alone
                    || (delayGroup.wiring() instanceof Convolution && !Arrays.equals(codes, new short[codes.length]))) {
                groups.add(new DelayGroup(delayGroup.delay(), delayGroup.wiring(), new Weights.Mantissas(codes)));
            } else if (!(delayGroup.wiring() instanceof Convolution)) {
                groups.addAll(SparsePacker.pack(
                        delayGroup.wiring().sources(),
                        delayGroup.wiring().targets(),
                        true,
                        sink -> delayGroup.wiring().forEach((pre, post, slot) -> {
                            if (codes[slot] != 0) {
                                sink.synapse(pre, post, codes[slot], delayGroup.delay());
                            }
                        })));
            }
        }
        if (alone || !groups.isEmpty()) {
            connections.add(new Connection(
                    whole.from(), whole.to(), whole.port(), palette.formats().get(group), groups));
        }
    }
}
