package dev.bitspike.internal.quantize.weights;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.network.StorageBits;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rounds one connection's weights, and splits them into groups by sign and exponent. */
public final class WeightCoder {
    /** A delay group's weights by slot: the index of each one's format, and its mantissa there. */
    private record CodedGroup(DelayGroup asked, byte[] formats, short[] mantissas) {}

    private final Projection projection;
    private final double[] factor;
    private final WeightFormatSet palette;
    private final List<Connection> connections = new ArrayList<>();
    private long weights;
    private long lost;
    private double squares;
    private double squaredErrors;
    private double worstAsked;
    private double worstObtained;

    /** {@code factor} turns a weight onto a neuron into units of 2^shift. */
    public WeightCoder(Projection projection, double[] factor, Quantization options) {
        this.projection = projection;
        this.factor = factor;
        double[] ends = ends(projection, factor);
        WeightFormatSet single = WeightFormatSet.of(ends[0], ends[1], options.weightBits(), 1);
        WeightFormatSet split = WeightFormatSet.of(ends[0], ends[1], options.weightBits(), projection.groups(options));
        boolean[] gains = {false};
        projection.forEachWeight((pre, post, value) ->
                gains[0] = gains[0] || single.round(value * factor[post]) != split.round(value * factor[post]));
        palette = gains[0] ? split : single;
        List<CodedGroup> coded =
                projection.connection().delayGroups().stream().map(this::code).toList();
        for (int group = 0; group < palette.formats().size(); group++) {
            addGroup(group, coded);
        }
    }

    public static WeightFormatSet palette(Projection projection, double[] factor, int bits, int groups) {
        double[] ends = ends(projection, factor);
        return WeightFormatSet.of(ends[0], ends[1], bits, groups);
    }

    /** The least and the greatest weight, or 0. */
    private static double[] ends(Projection projection, double[] factor) {
        double[] ends = {0, 0};
        projection.forEachWeight((pre, post, value) -> {
            ends[0] = Math.min(ends[0], value * factor[post]);
            ends[1] = Math.max(ends[1], value * factor[post]);
        });
        return ends;
    }

    /** In the float model's unit. */
    public double obtained(int post, double value) {
        double scale = factor[post];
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

    private CodedGroup code(DelayGroup group) {
        CodedGroup coded = new CodedGroup(
                group,
                new byte[group.wiring().slots()],
                new short[group.wiring().slots()]);
        double scale = projection.connection().floatScale();
        Projection.forEachSlot(group.wiring(), (pre, post, slot) -> {
            double value = group.weights().get(slot) * scale;
            int format = palette.choose(value * factor[post]);
            coded.formats[slot] = (byte) format;
            coded.mantissas[slot] = (short) palette.mantissa(format, value * factor[post]);
            tally(value, obtained(post, value));
        });
        return coded;
    }

    private void addGroup(int group, List<CodedGroup> coded) {
        Connection whole = projection.connection();
        boolean alone = palette.formats().size() == 1;
        List<DelayGroup> groups = new ArrayList<>();
        for (CodedGroup each : coded) {
            DelayGroup delayGroup = each.asked();
            short[] codes = new short[each.mantissas.length];
            for (int slot = 0; slot < codes.length; slot++) {
                codes[slot] = each.formats[slot] == group ? each.mantissas[slot] : 0;
            }
            if (alone
                    || (delayGroup.wiring() instanceof Convolution && !Arrays.equals(codes, new short[codes.length]))) {
                groups.add(new DelayGroup(delayGroup.delay(), delayGroup.wiring(), new Weights.Mantissas(codes)));
            } else if (!(delayGroup.wiring() instanceof Convolution)) {
                groups.addAll(SparsePacker.pack(
                        delayGroup.wiring().sources(),
                        delayGroup.wiring().targets(),
                        true,
                        sink -> listNonZero(delayGroup, codes, sink)));
            }
        }
        if (alone || !groups.isEmpty()) {
            connections.add(new Connection(
                    whole.from(), whole.to(), whole.port(), palette.formats().get(group), groups));
        }
    }

    private static void listNonZero(DelayGroup group, short[] codes, SparsePacker.Sink sink) {
        if (group.wiring() instanceof Wiring.Dense dense) {
            // Most of a matrix is in other groups, and is passed over without a call.
            for (int pre = 0, slot = 0; pre < dense.sources(); pre++) {
                for (int post = 0; post < dense.targets(); post++, slot++) {
                    if (codes[slot] != 0) {
                        sink.synapse(pre, post, codes[slot], group.delay());
                    }
                }
            }
        } else {
            group.wiring().forEach((pre, post, slot) -> {
                if (codes[slot] != 0) {
                    sink.synapse(pre, post, codes[slot], group.delay());
                }
            });
        }
    }
}
