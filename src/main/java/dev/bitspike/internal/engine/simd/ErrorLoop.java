package dev.bitspike.internal.engine.simd;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector form of the error sums. {@link Specializer} loads a copy for each form.
 *
 * <p>It uses no int vectors: on JDK 17, converting one spoils the type profile that the integer kernel relies on, which then runs ten times slower.
 */
final class ErrorLoop implements VectorKernels.ErrorStep {
    private static final SpecializedKernels.ErrorForm FORM =
            Specializer.shape(MethodHandles.lookup(), SpecializedKernels.ErrorForm.class);
    private static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(FORM.bits()));
    /** A vector that is stored, or carried round the loop, is cast to this, since the compiler would otherwise guess its class from profiles that all kernels share. */
    private static final Class<? extends DoubleVector> EXACT =
            DOUBLES.vectorType().asSubclass(DoubleVector.class);

    private static final int LANES = DOUBLES.length();

    @Override
    public void add(VectorKernels.ErrorBuffers into, double[] fixed, double[] reference, int from, int count) {
        double[] sums = into.sums();
        double[] squares = into.squares();
        double[] largest = into.largest();
        int mask = into.mask();
        int squaresMask = into.squaresMask();
        DoubleVector low = DoubleVector.fromArray(DOUBLES, into.lows(), 0);
        DoubleVector high = DoubleVector.fromArray(DOUBLES, into.highs(), 0);
        for (int at = 0; at < count; at += LANES) {
            int i = from + at;
            DoubleVector state = DoubleVector.fromArray(DOUBLES, fixed, at);
            low = EXACT.cast(low);
            high = EXACT.cast(high);
            low = low.blend(state, low.compare(VectorOperators.GT, state));
            high = high.blend(state, state.compare(VectorOperators.GT, high));
            DoubleVector wanted = DoubleVector.fromArray(DOUBLES, reference, i);
            if (FORM.scaled()) {
                wanted = wanted.sub(DoubleVector.fromArray(DOUBLES, into.origin(), i & into.scaleMask()))
                        .mul(DoubleVector.fromArray(DOUBLES, into.gain(), i & into.scaleMask()));
            }
            DoubleVector error = state.sub(wanted);
            EXACT.cast(DoubleVector.fromArray(DOUBLES, sums, i & mask).add(error))
                    .intoArray(sums, i & mask);
            EXACT.cast(DoubleVector.fromArray(DOUBLES, squares, i & squaresMask).add(error.mul(error)))
                    .intoArray(squares, i & squaresMask);
            DoubleVector size = error.abs();
            DoubleVector most = DoubleVector.fromArray(DOUBLES, largest, i & mask);
            EXACT.cast(most.blend(size, size.compare(VectorOperators.GT, most))).intoArray(largest, i & mask);
        }
        EXACT.cast(low).intoArray(into.lows(), 0);
        EXACT.cast(high).intoArray(into.highs(), 0);
    }
}
