package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.Weights;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Adds into accumulators that hold all channels of one output position together, so that each kernel tap of a spike is one contiguous addition. It then copies them into the neurons' order. */
final class ConvolutionFanout implements SpikeFanout {
    private final Convolution wiring;
    private final Shape out;
    private final Accumulators sums;
    private final int[] bounds;
    private final WeightRows taps;
    /** For each input row, and then for each input column: pairs of a tap and the output that it reaches. */
    private final int[][] rowReach;

    private final int[][] columnReach;
    /** By part, group and place. */
    private final Accumulators[][] staged;

    ConvolutionFanout(Convolution wiring, Weights weights, WeightScaling scaling, Accumulators sums, int[] bounds) {
        this.wiring = wiring;
        this.sums = sums;
        this.bounds = bounds;
        out = wiring.out();
        int width = wiring.outPerGroup();
        taps = new WeightRows(wiring.slots() / width, width, weights, scaling, sums.isInts());
        rowReach = reach(wiring.rows(), wiring.in().rows(), out.rows());
        columnReach = reach(wiring.columns(), wiring.in().columns(), out.columns());
        staged = new Accumulators[bounds.length - 1][wiring.groups() * out.area()];
        for (Accumulators[] part : staged) {
            Arrays.setAll(part, place -> sums.isInts() ? Accumulators.ofInts(width) : Accumulators.ofReals(width));
        }
    }

    private static int[][] reach(Convolution.Axis axis, int inputs, int outputs) {
        int[][] reach = new int[inputs][];
        Arrays.setAll(
                reach,
                input -> IntStream.range(0, axis.kernel())
                        .filter(tap -> axis.reached(input, tap, outputs) >= 0)
                        .flatMap(tap -> IntStream.of(tap, axis.reached(input, tap, outputs)))
                        .toArray());
        return reach;
    }

    @Override
    public void deliver(Events events, int part) {
        Accumulators[] places = staged[part];
        int width = wiring.outPerGroup();
        int area = out.area();
        int firstChannel = bounds[part] / area;
        int endChannel = (bounds[part + 1] - 1) / area + 1;
        for (int event = 0; event < events.count(); event++) {
            int channel = events.index(event) / wiring.in().area();
            int place = events.index(event) - channel * wiring.in().area();
            int group = channel / wiring.inPerGroup();
            int from = Math.max(firstChannel - group * width, 0);
            int to = Math.min(endChannel - group * width, width);
            int[] rows = rowReach[place / wiring.in().columns()];
            int[] columns = columnReach[place % wiring.in().columns()];
            for (int r = 0; r < rows.length; r += 2) {
                int firstTap = (channel * wiring.rows().kernel() + rows[r])
                        * wiring.columns().kernel();
                int firstPlace = group * area + rows[r + 1] * out.columns();
                for (int c = 0; c < columns.length; c += 2) {
                    taps.add(firstTap + columns[c], events.value(event), places[firstPlace + columns[c + 1]], from, to);
                }
            }
        }
        for (int channel = firstChannel; channel < endChannel; channel++) {
            int lane = channel % width;
            int offset = (channel / width - channel) * area;
            for (int i = Math.max(bounds[part], channel * area), end = Math.min(bounds[part + 1], (channel + 1) * area);
                    i < end;
                    i++) {
                sums.add(i, places[i + offset].get(lane));
            }
        }
        for (Accumulators place : places) {
            place.clear(0, width);
        }
    }
}
