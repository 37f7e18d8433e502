package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.Accumulators;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of adding a row of weights into a row of sums. {@link Specializer} loads a copy for each form. */
final class TapLoop implements VectorKernels.TapStep {
    private static final SpecializedKernels.TapForm FORM =
            Specializer.shape(MethodHandles.lookup(), SpecializedKernels.TapForm.class);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits()));
    private static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(FORM.bits()));
    private static final Class<? extends IntVector> EXACT_INTS =
            INTS.vectorType().asSubclass(IntVector.class);
    private static final Class<? extends DoubleVector> EXACT_DOUBLES =
            DOUBLES.vectorType().asSubclass(DoubleVector.class);
    private static final boolean AS_INTS = FORM.ints();

    @Override
    public void add(Accumulators weights, int row, double value, Accumulators sums, int place, int count) {
        // A loop that tests at its end is not given the set-up of a long one, which would cost more than a short row.
        int at = 0;
        if (AS_INTS) {
            IntVector factor = IntVector.broadcast(INTS, (int) value);
            do {
                EXACT_INTS
                        .cast(IntVector.fromArray(INTS, weights.ints(), row + at))
                        .mul(factor)
                        .add(IntVector.fromArray(INTS, sums.ints(), place + at))
                        .intoArray(sums.ints(), place + at);
                at += INTS.length();
            } while (at != count);
        } else {
            DoubleVector factor = DoubleVector.broadcast(DOUBLES, value);
            do {
                EXACT_DOUBLES
                        .cast(DoubleVector.fromArray(DOUBLES, weights.reals(), row + at))
                        .mul(factor)
                        .add(DoubleVector.fromArray(DOUBLES, sums.reals(), place + at))
                        .intoArray(sums.reals(), place + at);
                at += DOUBLES.length();
            } while (at != count);
        }
    }
}
