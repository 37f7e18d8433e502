package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Adds into accumulators that hold all channels of one output position together, so that each kernel tap of a spike is one contiguous
 * addition. It then copies them into the neurons' order.
 */
final class ConvolutionFanout implements SpikeFanout {
    /** The positions that are copied out together, so that they stay in the nearest cache for all their channels. */
    private static final int TILE = 64;

    private final Convolution wiring;
    private final Accumulators sums;
    private final int[] bounds;
    private final VectorKernels.TapStep adder;
    private final int lanes;

    /** A group's channels, padded to whole vectors: the length of a row of {@link #taps} and of {@link #staged}. */
    private final int stride;

    private final Accumulators taps;

    /** For each input row, and then for each input column: pairs of how far it moves in the taps and in the staged sums. */
    private final int[][] rowReach;

    private final int[][] columnReach;

    /** For each part, a row for each group and position. */
    private final Accumulators[] staged;

    ConvolutionFanout(
            Convolution wiring,
            Weights weights,
            WeightScaling scaling,
            Accumulators sums,
            int[] bounds,
            Kernel kernel) {
        this.wiring = wiring;
        this.sums = sums;
        this.bounds = bounds;
        int width = wiring.outPerGroup();
        int vector = kernel.bits() / (sums.isInts() ? Integer.SIZE : Double.SIZE);
        // A narrow group, as of a depthwise layer, would be mostly padding.
        lanes = (kernel.isVector() && 2 * width > vector) ? vector : 1;
        adder = lanes > 1 ? VectorKernels.ofWidth(kernel.bits()).taps(sums.isInts()) : ConvolutionFanout::addScalars;
        stride = (width + lanes - 1) & -lanes;
        taps = rows(wiring.slots() / width);
        for (int slot = 0; slot < wiring.slots(); slot++) {
            taps.add(slot / width * stride + slot % width, scaling.apply(weights, slot));
        }
        Shape out = wiring.out();
        rowReach = reach(
                wiring.rows(),
                wiring.in().rows(),
                out.rows(),
                wiring.columns().kernel() * stride,
                out.columns() * stride);
        columnReach = reach(wiring.columns(), wiring.in().columns(), out.columns(), stride, stride);
        staged = new Accumulators[bounds.length - 1];
        Arrays.setAll(staged, part -> rows(wiring.groups() * out.area()));
    }

    private Accumulators rows(int count) {
        int size = Limits.require("weights or sums of a convolution", (double) count * stride, Limits.ARRAY_ELEMENTS);
        Limits.requireHeap(
                "a convolution of " + Decimals.counted(wiring.slots(), "weight"), size * (sums.isInts() ? 6.0 : 16.0));
        return sums.isInts() ? Accumulators.ofInts(size) : Accumulators.ofReals(size);
    }

    private static int[][] reach(Convolution.Axis axis, int inputs, int outputs, int tapStep, int outputStep) {
        int[][] reach = new int[inputs][];
        Arrays.setAll(
                reach,
                input -> IntStream.range(0, axis.kernel())
                        .filter(tap -> axis.reached(input, tap, outputs) >= 0)
                        .flatMap(tap -> IntStream.of(tap * tapStep, axis.reached(input, tap, outputs) * outputStep))
                        .toArray());
        return reach;
    }

    private static void addScalars(
            Accumulators weights, int row, double value, Accumulators sums, int place, int count) {
        if (sums.isInts()) {
            int factor = (int) value;
            for (int i = 0; i < count; i++) {
                sums.ints()[place + i] += weights.ints()[row + i] * factor;
            }
        } else {
            for (int i = 0; i < count; i++) {
                sums.reals()[place + i] += weights.reals()[row + i] * value;
            }
        }
    }

    @Override
    public void deliver(Events events, int part) {
        for (int event = 0; event < events.count(); ) {
            event = addRow(events, event, part);
        }
        int area = wiring.out().area();
        for (int tile = 0; tile < area; tile += TILE) {
            for (int channel = bounds[part] / area; channel * area < bounds[part + 1]; channel++) {
                int from = Math.max(tile, bounds[part] - channel * area);
                int to = Math.min(Math.min(area, tile + TILE), bounds[part + 1] - channel * area);
                copy(
                        staged[part],
                        (channel / wiring.outPerGroup() * area + from) * stride + channel % wiring.outPerGroup(),
                        channel * area + from,
                        channel * area + to);
            }
        }
        staged[part].clear(0, wiring.groups() * area * stride);
    }

    /** Adds the events of one row of one input channel, from {@code first} on, and returns the next event. */
    private int addRow(Events events, int first, int part) {
        int columns = wiring.in().columns();
        int line = events.index(first) / columns;
        int channel = line / wiring.in().rows();
        int[] rows = rowReach[line - channel * wiring.in().rows()];
        int width = wiring.outPerGroup();
        int area = wiring.out().area();
        int group = channel / wiring.inPerGroup();
        int from = Math.max(bounds[part] / area - group * width, 0) & -lanes;
        int count = (Math.min((bounds[part + 1] - 1) / area + 1 - group * width, width) - from + lanes - 1) & -lanes;
        int firstTap = channel * wiring.rows().kernel() * wiring.columns().kernel() * stride + from;
        int firstPlace = group * area * stride + from;
        Accumulators into = staged[part];
        int event = first;
        for (int start = line * columns;
                event < events.count() && Integer.compareUnsigned(events.index(event) - start, columns) < 0;
                event++) {
            int[] reached = columnReach[events.index(event) - start];
            double value = events.value(event);
            for (int r = 0; count > 0 && r != rows.length; r += 2) {
                for (int c = 0; c != reached.length; c += 2) {
                    adder.add(
                            taps,
                            firstTap + rows[r] + reached[c],
                            value,
                            into,
                            firstPlace + rows[r + 1] + reached[c + 1],
                            count);
                }
            }
        }
        return event;
    }

    private void copy(Accumulators source, int first, int from, int to) {
        if (sums.isInts()) {
            for (int i = from, at = first; i < to; i++, at += stride) {
                sums.ints()[i] += source.ints()[at];
            }
        } else {
            for (int i = from, at = first; i < to; i++, at += stride) {
                sums.reals()[i] += source.reals()[at];
            }
        }
    }
}
