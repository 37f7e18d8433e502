package dev.bitspike.internal.io.lava;

import static dev.bitspike.internal.io.lava.LavaNet.mapping;
import static dev.bitspike.internal.io.lava.LavaNet.numbers;
import static dev.bitspike.internal.io.lava.LavaNet.scalar;

import dev.bitspike.internal.io.modelfile.GeometryReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A Pool block. Slayer adds {@code side % kernel} zeros to each side, stacks the channels into one tall image, and slides one
 * kernel over it. That is usually a convolution with a group for each channel, and otherwise becomes a list of synapses.
 */
final class LavaPool {
    /** About what a synapse takes as nodes of a model's tree. */
    private static final double SYNAPSE_BYTES = 400;

    private LavaPool() {}

    /** The block as a conv block with a group for each channel. */
    static Node asConvolution(Node layer, int channels) {
        Node size = LavaNet.whole(layer, "kernelSize");
        int[] kernel = GeometryReader.pair(layer, "kernelSize", 1);
        Node.Numbers weight = numbers(layer.get("weight"));
        int taps = weight.values().length;
        if (taps == 0 || taps != (long) kernel[0] * kernel[1]) {
            throw weight.error(taps + " weights do not fill a kernel of " + kernel[0] + " x " + kernel[1]
                    + ". Export the network again.");
        }
        double count = (double) channels * taps;
        Limits.requireHeap(weight.place().toString(), 32 * count);
        double[] repeated = new double[Limits.require("weights in one kernel", count, Limits.ARRAY_ELEMENTS)];
        Arrays.setAll(repeated, index -> weight.values()[index % taps]);
        Map<String, Node> keys = new HashMap<>(layer.entries());
        keys.put("weight", new Node.Numbers(weight.place(), new int[] {channels, 1, kernel[0], kernel[1]}, repeated));
        keys.put("groups", scalar(layer, channels));
        keys.putIfAbsent("stride", size);
        return mapping(layer, keys);
    }

    /** The connection that {@link #asConvolution} led to, or a list of synapses where slayer computes something else. */
    static Node asInSlayer(Node connection, Shape in, boolean inAssumed, Shape out, Consumer<String> notes) {
        Node.Numbers weights = numbers(connection.get("weights"));
        Convolution.Axis rows = axis(connection, weights, 0);
        Convolution.Axis columns = axis(connection, weights, 1);
        int height = in.rows() + in.rows() % rows.kernel();
        int width = in.columns() + in.columns() % columns.kernel();
        int stackedRows = out.channels() * out.rows();
        if (in.channels() != out.channels()
                || rows.outputs(in.channels() * height) != stackedRows
                || columns.outputs(width) != out.columns()) {
            notes.accept(connection.place() + ": slayer's Pool does not make " + out + " of " + in
                    + ", so each channel is pooled alone, as by a convolution. Check the shape of the layer's input.");
            return connection;
        }
        boolean aligned = in.channels() == 1 || (rows.padding() == 0 && height == (long) out.rows() * rows.stride());
        if (aligned && rows.outputs(in.rows()) == out.rows() && columns.outputs(in.columns()) == out.columns()) {
            return connection;
        }
        if (inAssumed) {
            throw connection.error(
                    "this pool's wiring depends on the shape of its input, which the file does not record. Export the network with an Input block first.");
        }
        if (!aligned || (in.channels() > 1 && rows.outputs(height) != out.rows())) {
            notes.accept(
                    connection.place()
                            + ": slayer stacks the channels before it pools, so here a window may reach into a neighbouring channel. It runs so, as in training.");
        }
        Limits.requireHeap(
                connection.place().toString(), SYNAPSE_BYTES * out.size() * rows.kernel() * columns.kernel());
        List<Node> synapses = new ArrayList<>();
        for (int pre = 0; pre < in.size(); pre++) {
            int stackedRow = pre / in.area() * height + pre % in.area() / in.columns();
            for (int tap = 0; tap < rows.kernel() * columns.kernel(); tap++) {
                int y = rows.reached(stackedRow, tap / columns.kernel(), stackedRows);
                int x = columns.reached(pre % in.columns(), tap % columns.kernel(), out.columns());
                if (y >= 0 && x >= 0) {
                    synapses.add(LavaNet.synapse(weights, pre, y * out.columns() + x, weights.values()[tap]));
                }
            }
        }
        Map<String, Node> keys = new HashMap<>(connection.entries());
        keys.keySet().retainAll(List.of("from", "to", "weight_exp", "delay"));
        keys.put("synapses", new Node.Sequence(connection.place(), synapses));
        return mapping(connection, keys);
    }

    private static Convolution.Axis axis(Node connection, Node.Numbers weights, int axis) {
        int stride = GeometryReader.pair(connection, "stride", 1)[axis];
        int padding = GeometryReader.pair(connection, "padding", 0)[axis];
        int dilation = GeometryReader.pair(connection, "dilation", 1)[axis];
        return connection.located(() -> new Convolution.Axis(weights.shape()[2 + axis], stride, padding, dilation));
    }
}
