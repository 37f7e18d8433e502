package dev.bitspike.internal.model.synapse;

import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.support.Limits;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A real linear map as synapses. Folding two keeps a convolution a convolution wherever that is exact. */
public record LinearMap(Wiring wiring, Weights weights) {
    public static LinearMap diagonal(int size, IntToDoubleFunction factor) {
        return new LinearMap(new Wiring.OneToOne(size), Weights.Values.of(size, factor));
    }

    public double[] apply(double[] input) {
        double[] output = new double[wiring.targets()];
        for (int pre = 0; pre < input.length; pre++) {
            if (input[pre] != 0) {
                wiring.forEachFrom(pre, (from, post, slot) -> output[post] += weights.get(slot) * input[from]);
            }
        }
        return output;
    }

    /** This map, and then the next. */
    public LinearMap then(LinearMap next) {
        if (isIdentity() || next.isIdentity()) {
            return isIdentity() ? next : this;
        }
        if (wiring instanceof Wiring.OneToOne && next.wiring instanceof Wiring.OneToOne) {
            return diagonal(wiring.slots(), i -> weights.get(i) * next.weights.get(i));
        }
        Optional<LinearMap> first = next.wiring instanceof Convolution after
                ? asConvolution(after.in(), true)
                : Optional.of(this).filter(map -> wiring instanceof Convolution);
        Optional<LinearMap> second = first.flatMap(map -> next.asConvolution(((Convolution) map.wiring).out(), false));
        return second.flatMap(map -> first.orElseThrow().fold(map)).orElseGet(() -> multiply(next));
    }

    public boolean isIdentity() {
        return wiring instanceof Wiring.OneToOne
                && IntStream.range(0, wiring.slots()).allMatch(i -> weights.get(i) == 1);
    }

    /** This map as a convolution, if it is one or scales each channel by one factor. {@code shape} is that of the side at which it meets the other map. */
    private Optional<LinearMap> asConvolution(Shape shape, boolean atOutput) {
        if (wiring instanceof Convolution convolution) {
            return Optional.of(this).filter(map -> shape.equals(atOutput ? convolution.out() : convolution.in()));
        }
        boolean byChannel = wiring instanceof Wiring.OneToOne
                && IntStream.range(0, shape.size()).allMatch(i -> weights.get(i) == weights.get(i - i % shape.area()));
        return !byChannel
                ? Optional.empty()
                : Optional.of(new LinearMap(
                        new Convolution(
                                shape,
                                shape.channels(),
                                shape.channels(),
                                Convolution.Axis.POINT,
                                Convolution.Axis.POINT),
                        Weights.Values.of(shape.channels(), channel -> weights.get(channel * shape.area()))));
    }

    private Optional<LinearMap> fold(LinearMap next) {
        Convolution a = (Convolution) wiring;
        Convolution b = (Convolution) next.wiring;
        Optional<Convolution.Axis> rows = fold(a.rows(), b.rows(), a.in().rows());
        Optional<Convolution.Axis> columns = fold(a.columns(), b.columns(), a.in().columns());
        if (rows.isEmpty() || columns.isEmpty()) {
            return Optional.empty();
        }
        Convolution both = new Convolution(
                a.in(),
                b.outChannels(),
                BigInteger.valueOf(a.groups())
                        .gcd(BigInteger.valueOf(b.groups()))
                        .intValue(),
                rows.get(),
                columns.get());
        Limits.requireHeap("a folded convolution", 8.0 * both.slots());
        double[] values = new double[both.slots()];
        for (int first = 0; first < a.slots(); first++) {
            int in = a.inChannelOf(first);
            int tap = first / a.outPerGroup();
            int row = tap / a.columns().kernel() % a.rows().kernel() * a.rows().dilation();
            int column = tap % a.columns().kernel() * a.columns().dilation();
            int middle = a.outChannelOf(first);
            for (int second = b.slot(middle, 0, 0); second < b.slot(middle + 1, 0, 0); second++) {
                int later = second / b.outPerGroup();
                int slot = both.slot(
                        in,
                        row
                                + later
                                        / b.columns().kernel()
                                        % b.rows().kernel()
                                        * b.rows().dilation()
                                        * a.rows().stride(),
                        column
                                + later
                                        % b.columns().kernel()
                                        * b.columns().dilation()
                                        * a.columns().stride());
                values[slot + b.outChannelOf(second) - both.firstOut(in)] +=
                        weights.get(first) * next.weights.get(second);
            }
        }
        return Optional.of(new LinearMap(both, new Weights.Values(values)));
    }

    /** The one axis that does the work of two. It is empty if the padding of the second covers positions at which the first would still read input, since a single kernel cannot treat those as zero. */
    private static Optional<Convolution.Axis> fold(Convolution.Axis a, Convolution.Axis b, int inputs) {
        int middle = a.outputs(inputs);
        long lastRead = (b.outputs(middle) - 1L) * b.stride() - b.padding() + (long) b.dilation() * (b.kernel() - 1);
        long reach = (long) a.dilation() * (a.kernel() - 1);
        boolean seesBefore = b.padding() > 0 && reach - a.stride() - a.padding() >= 0;
        boolean seesAfter = lastRead >= middle && (long) middle * a.stride() - a.padding() < inputs;
        long kernel = (b.kernel() - 1L) * b.dilation() * a.stride() + reach + 1;
        long padding = a.padding() + (long) b.padding() * a.stride();
        long stride = (long) a.stride() * b.stride();
        if (seesBefore || seesAfter || Math.max(kernel, Math.max(padding, stride)) > Limits.POPULATION_SIZE) {
            return Optional.empty();
        }
        return Optional.of(new Convolution.Axis((int) kernel, (int) stride, (int) padding, 1))
                .filter(both -> both.outputs(inputs) == b.outputs(middle));
    }

    /** Dense if either map is, and otherwise sparse. */
    private LinearMap multiply(LinearMap next) {
        int targets = next.wiring.targets();
        double[] row = new double[targets];
        BitSet touched = new BitSet();
        SparsePacker.Listing product = sink -> {
            for (int pre = 0; pre < wiring.sources(); pre++) {
                wiring.forEachFrom(
                        pre,
                        (from, middle, first) -> next.wiring.forEachFrom(middle, (through, post, second) -> {
                            row[post] += weights.get(first) * next.weights.get(second);
                            touched.set(post);
                        }));
                for (int post = touched.nextSetBit(0); post >= 0; post = touched.nextSetBit(post + 1)) {
                    sink.synapse(pre, post, row[post], 0);
                    row[post] = 0;
                }
                touched.clear();
            }
        };
        if (wiring instanceof Wiring.Dense || next.wiring instanceof Wiring.Dense) {
            Wiring dense = new Wiring.Dense(wiring.sources(), targets);
            Limits.requireHeap("a folded matrix", 8.0 * dense.slots());
            double[] values = new double[dense.slots()];
            product.forEach((pre, post, weight, delay) -> values[pre * targets + post] = weight);
            return new LinearMap(dense, new Weights.Values(values));
        }
        List<DelayGroup> packed = SparsePacker.pack(wiring.sources(), targets, false, product);
        return packed.isEmpty()
                ? new LinearMap(
                        new Sparse(targets, new int[wiring.sources() + 1], new char[0], new byte[0]),
                        new Weights.Values(new double[0]))
                : new LinearMap(packed.get(0).wiring(), packed.get(0).weights());
    }
}
