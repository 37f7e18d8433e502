package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.Accumulators;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of adding one row of weights into many rows of sums. {@link Specializer} loads a copy for each form. */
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
    private static final boolean GRADED = FORM.graded();

    @Override
    public void add(
            Accumulators weights,
            int row,
            VectorKernels.TapEvents events,
            int count,
            Accumulators sums,
            int offset,
            int width) {
        int[] places = events.places();
        double[] values = events.values();
        // A loop that tests at its end is not given the set-up of a long one, which would cost more than a short list.
        int at = 0;
        do {
            int event = 0;
            if (AS_INTS) {
                int[] into = sums.ints();
                IntVector weight = EXACT_INTS.cast(IntVector.fromArray(INTS, weights.ints(), row + at));
                do {
                    int place = offset + at + places[event];
                    IntVector term = GRADED
                            ? EXACT_INTS.cast(EXACT_INTS
                                    .cast(IntVector.broadcast(INTS, (int) values[event]))
                                    .mul(weight))
                            : weight;
                    EXACT_INTS
                            .cast(term.add(EXACT_INTS.cast(IntVector.fromArray(INTS, into, place))))
                            .intoArray(into, place);
                } while (++event != count);
                at += INTS.length();
            } else {
                double[] into = sums.reals();
                DoubleVector weight = EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, weights.reals(), row + at));
                do {
                    int place = offset + at + places[event];
                    DoubleVector term = GRADED
                            ? EXACT_DOUBLES.cast(EXACT_DOUBLES
                                    .cast(DoubleVector.broadcast(DOUBLES, values[event]))
                                    .mul(weight))
                            : weight;
                    EXACT_DOUBLES
                            .cast(term.add(EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, into, place))))
                            .intoArray(into, place);
                } while (++event != count);
                at += DOUBLES.length();
            }
        } while (at != width);
    }
}
