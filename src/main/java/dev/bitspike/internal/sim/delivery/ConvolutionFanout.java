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

/**
 * Adds into staged sums that hold all channels of one position together, with a margin for the taps that fall outside, and then copies them
 * into the neurons' order. It takes a batch of one channel's events a tap at a time, which keeps each sum in the order of the events.
 */
final class ConvolutionFanout implements SpikeFanout {
    /** The most events of one phase in a batch, so that the sums that they reach stay in the nearest cache. */
    private static final int BATCH = 128;

    private final Convolution wiring;
    private final Shape out;
    private final Accumulators sums;

    private final int bits;
    private final int lanes;

    /** A group's channels, padded to whole vectors: the length of a row of {@link #taps} and of the staged sums. */
    private final int stride;

    private final Accumulators taps;
    private final AxisPhases rows;
    private final AxisPhases columns;
    private final StagedPart[] parts;

    ConvolutionFanout(
            Convolution wiring,
            Weights weights,
            WeightScaling scaling,
            Accumulators sums,
            int[] bounds,
            Kernel kernel) {
        this.wiring = wiring;
        this.sums = sums;

        out = wiring.out();
        bits = kernel.bits();
        int width = wiring.outPerGroup();
        int vector = bits / (sums.isInts() ? Integer.SIZE : Double.SIZE);
        // A very narrow group, as of a depthwise layer, would be nearly all padding.
        lanes = (kernel.isVector() && 8 * width > Math.max(vector, 8)) ? vector : 1;
        stride = (width + lanes - 1) & -lanes;
        taps = allocate((double) wiring.slots() / width);
        for (int slot = 0; slot < wiring.slots(); slot++) {
            taps.add(slot / width * stride + slot % width, scaling.apply(weights, slot));
        }
        rows = AxisPhases.of(wiring.rows(), wiring.in().rows());
        columns = AxisPhases.of(wiring.columns(), wiring.in().columns());
        parts = new StagedPart[bounds.length - 1];
        Arrays.setAll(parts, part -> new StagedPart(bounds[part], bounds[part + 1]));
    }

    private Accumulators allocate(double rowCount) {
        int size = Limits.require("weights or sums of a convolution", rowCount * stride, Limits.ARRAY_ELEMENTS);
        Limits.requireHeap(
                "a convolution of " + Decimals.counted(wiring.slots(), "weight"), size * (sums.isInts() ? 6.0 : 16.0));
        return sums.another(size);
    }

    private static void addScalars(
            Accumulators weights,
            int row,
            VectorKernels.TapEvents events,
            int count,
            Accumulators sums,
            int offset,
            int width) {
        for (int event = 0; event < count; event++) {
            sums.addTimes(offset + events.places()[event], weights, row, width, events.values()[event]);
        }
    }

    @Override
    public void deliver(Events events, int part) {
        parts[part].deliver(events);
    }

    /** One thread's work, for the neurons from {@code from} until {@code to}. */
    private final class StagedPart {
        private final int from;
        private final int to;
        private final Accumulators staged = allocate((double) wiring.groups() * rows.length() * columns.length());
        private final VectorKernels.TapEvents[] batch = new VectorKernels.TapEvents[rows.phases() * columns.phases()];
        private final int[] counts = new int[batch.length];

        StagedPart(int from, int to) {
            this.from = from;
            this.to = to;
            Arrays.setAll(batch, phase -> new VectorKernels.TapEvents(new int[BATCH], new double[BATCH]));
        }

        void deliver(Events events) {
            VectorKernels.TapStep adder = lanes > 1
                    ? VectorKernels.ofWidth(bits).taps(sums.isInts(), events.isGraded())
                    : ConvolutionFanout::addScalars;
            for (int event = 0; event < events.count(); ) {
                event = addChannel(events, event, adder);
            }
            for (int row = 0; row < out.rows(); row++) {
                for (int channel = from / out.area(); channel * out.area() < to; channel++) {
                    copy(channel, row);
                }
            }
            staged.clear(0, wiring.groups() * rows.length() * columns.length() * stride);
        }

        /** Adds the events of one input channel, from {@code first} on, and returns the next event. */
        private int addChannel(Events events, int first, VectorKernels.TapStep adder) {
            Shape in = wiring.in();
            int channel = events.index(first) / in.area();
            int event = first;
            while (event < events.count()
                    && Integer.compareUnsigned(events.index(event) - channel * in.area(), in.area()) < 0) {
                event = batchRow(events, event, channel, adder);
            }
            addBatch(channel, adder);
            return event;
        }

        /** The same for one row of that channel. */
        private int batchRow(Events events, int first, int channel, VectorKernels.TapStep adder) {
            int width = wiring.in().columns();
            int line = events.index(first) / width;
            int row = line - channel * wiring.in().rows();
            int rowPhase = rows.inputPhase()[row] * columns.phases();
            boolean needsValues = events.isGraded() || lanes == 1;
            int rowPlace = rows.inputPlace()[row] * columns.length();
            int event = first;
            for (;
                    event < events.count() && Integer.compareUnsigned(events.index(event) - line * width, width) < 0;
                    event++) {
                int column = events.index(event) - line * width;
                int phase = rowPhase + columns.inputPhase()[column];
                VectorKernels.TapEvents list = batch[phase];
                int count = counts[phase];
                int place = (rowPlace + columns.inputPlace()[column]) * stride;
                list.places()[count] = place;
                if (needsValues) {
                    list.values()[count] = events.value(event);
                }
                counts[phase] = count + 1;
                if (count == BATCH - 1) {
                    addBatch(channel, adder);
                }
            }
            return event;
        }

        private void addBatch(int channel, VectorKernels.TapStep adder) {
            int width = wiring.outPerGroup();
            int group = channel / wiring.inPerGroup();
            int low = Math.max(from / out.area() - group * width, 0) & -lanes;
            int high = (Math.min((to - 1) / out.area() + 1 - group * width, width) + lanes - 1) & -lanes;
            int tap = channel * wiring.rows().kernel() * wiring.columns().kernel();
            for (int r = 0; low < high && r < wiring.rows().kernel(); r++) {
                for (int c = 0; c < wiring.columns().kernel(); c++, tap++) {
                    int phase = rows.tapPhase()[r] * columns.phases() + columns.tapPhase()[c];
                    if (counts[phase] > 0) {
                        adder.add(
                                taps,
                                tap * stride + low,
                                batch[phase],
                                counts[phase],
                                staged,
                                place(group, rows.tapShift()[r], columns.tapShift()[c]) + low,
                                high - low);
                    }
                }
            }
            Arrays.fill(counts, 0);
        }

        private int place(int group, int row, int column) {
            return ((group * rows.length() + row) * columns.length() + column) * stride;
        }

        private void copy(int channel, int row) {
            int start = channel * out.area() + row * out.columns();
            int first = Math.max(start, from);
            int end = Math.min(start + out.columns(), to);
            int group = channel / wiring.outPerGroup();
            int at = place(group, rows.first() + row, columns.first() + first - start)
                    + channel
                    - group * wiring.outPerGroup();
            if (sums.isInts()) {
                for (int i = first; i < end; i++, at += stride) {
                    sums.ints()[i] += staged.ints()[at];
                }
            } else {
                for (int i = first; i < end; i++, at += stride) {
                    sums.reals()[i] += staged.reals()[at];
                }
            }
        }
    }
}
