package dev.bitspike.compare;

import dev.bitspike.kernel.Specializer;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link ErrorSums#add(int, long, double)}. {@link Specializer} loads a copy for each form. */
final class ErrorLoop implements ErrorSums.Loop {
    private static final ErrorSums.Form FORM = Specializer.shape(MethodHandles.lookup(), ErrorSums.Form.class);
    private static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(FORM.bits()));
    private static final VectorSpecies<Integer> INTS =
            VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits() / 2));
    private static final int LANES = DOUBLES.length();
    /** Short calls reach the optimizing compiler far sooner than one long loop does. */
    private static final int CHUNK = 512;

    @Override
    public int add(ErrorSums into, int[] fixed, double[] reference) {
        int end = into.size & -LANES;
        for (int from = 0; from < end; from += CHUNK) {
            addChunk(into, fixed, reference, from, Math.min(end, from + CHUNK));
        }
        return end;
    }

    private static void addChunk(ErrorSums into, int[] fixed, double[] reference, int from, int to) {
        double[] sums = into.sums;
        double[] squares = into.squares;
        double[] largest = into.largest;
        int mask = into.mask;
        int squaresMask = into.squaresMask;
        IntVector low = IntVector.zero(INTS);
        IntVector high = low;
        for (int i = from; i < to; i += LANES) {
            IntVector state = IntVector.fromArray(INTS, fixed, i);
            low = low.min(state);
            high = high.max(state);
            DoubleVector wanted = DoubleVector.fromArray(DOUBLES, reference, i);
            if (FORM.scaled()) {
                wanted = wanted.sub(DoubleVector.fromArray(DOUBLES, into.origin, i & into.scaleMask))
                        .mul(DoubleVector.fromArray(DOUBLES, into.gain, i & into.scaleMask));
            }
            DoubleVector error = ((DoubleVector) state.convertShape(VectorOperators.I2D, DOUBLES, 0)).sub(wanted);
            DoubleVector.fromArray(DOUBLES, sums, i & mask).add(error).intoArray(sums, i & mask);
            DoubleVector.fromArray(DOUBLES, squares, i & squaresMask)
                    .add(error.mul(error))
                    .intoArray(squares, i & squaresMask);
            DoubleVector size = error.abs();
            DoubleVector most = DoubleVector.fromArray(DOUBLES, largest, i & mask);
            most.blend(size, size.compare(VectorOperators.GT, most)).intoArray(largest, i & mask);
        }
        into.low = Math.min(into.low, low.reduceLanes(VectorOperators.MIN));
        into.high = Math.max(into.high, high.reduceLanes(VectorOperators.MAX));
    }
}
