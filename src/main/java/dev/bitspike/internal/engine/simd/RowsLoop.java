package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.model.stimulus.Events;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of adding many rows of weights into one row of sums, which stays in registers meanwhile. {@link Specializer} loads a copy for each form. */
final class RowsLoop implements VectorKernels.RowsStep {
    private static final SpecializedKernels.RowsForm FORM =
            Specializer.shape(MethodHandles.lookup(), SpecializedKernels.RowsForm.class);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits()));
    private static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(FORM.bits()));
    private static final Class<? extends IntVector> EXACT_INTS =
            INTS.vectorType().asSubclass(IntVector.class);
    private static final Class<? extends DoubleVector> EXACT_DOUBLES =
            DOUBLES.vectorType().asSubclass(DoubleVector.class);
    private static final boolean AS_INTS = FORM.ints();
    private static final boolean GRADED = FORM.graded();
    private static final int LANES = AS_INTS ? INTS.length() : DOUBLES.length();

    @Override
    public void add(Accumulators panel, Events events, Accumulators sums, int offset) {
        int count = events.count();
        int event = 0;
        // A loop that tests at its end is not given the set-up of a long one, which would cost more than a short list.
        if (AS_INTS) {
            int[] weights = panel.ints();
            int[] into = sums.ints();
            IntVector first = IntVector.fromArray(INTS, into, offset);
            IntVector second = IntVector.fromArray(INTS, into, offset + LANES);
            IntVector third = IntVector.fromArray(INTS, into, offset + 2 * LANES);
            IntVector fourth = IntVector.fromArray(INTS, into, offset + 3 * LANES);
            do {
                int row = events.index(event) * VectorKernels.PANEL_VECTORS * LANES;
                int value = GRADED ? (int) events.value(event) : 1;
                IntVector firstWeight = EXACT_INTS.cast(IntVector.fromArray(INTS, weights, row));
                IntVector secondWeight = EXACT_INTS.cast(IntVector.fromArray(INTS, weights, row + LANES));
                IntVector thirdWeight = EXACT_INTS.cast(IntVector.fromArray(INTS, weights, row + 2 * LANES));
                IntVector fourthWeight = EXACT_INTS.cast(IntVector.fromArray(INTS, weights, row + 3 * LANES));
                first = EXACT_INTS.cast(first).add(GRADED ? firstWeight.mul(value) : firstWeight);
                second = EXACT_INTS.cast(second).add(GRADED ? secondWeight.mul(value) : secondWeight);
                third = EXACT_INTS.cast(third).add(GRADED ? thirdWeight.mul(value) : thirdWeight);
                fourth = EXACT_INTS.cast(fourth).add(GRADED ? fourthWeight.mul(value) : fourthWeight);
            } while (++event != count);
            EXACT_INTS.cast(first).intoArray(into, offset);
            EXACT_INTS.cast(second).intoArray(into, offset + LANES);
            EXACT_INTS.cast(third).intoArray(into, offset + 2 * LANES);
            EXACT_INTS.cast(fourth).intoArray(into, offset + 3 * LANES);

        } else {
            double[] weights = panel.reals();
            double[] into = sums.reals();
            DoubleVector first = DoubleVector.fromArray(DOUBLES, into, offset);
            DoubleVector second = DoubleVector.fromArray(DOUBLES, into, offset + LANES);
            DoubleVector third = DoubleVector.fromArray(DOUBLES, into, offset + 2 * LANES);
            DoubleVector fourth = DoubleVector.fromArray(DOUBLES, into, offset + 3 * LANES);
            do {
                int row = events.index(event) * VectorKernels.PANEL_VECTORS * LANES;
                double value = GRADED ? events.value(event) : 1;
                DoubleVector firstWeight = EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, weights, row));
                DoubleVector secondWeight = EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, weights, row + LANES));
                DoubleVector thirdWeight =
                        EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, weights, row + 2 * LANES));
                DoubleVector fourthWeight =
                        EXACT_DOUBLES.cast(DoubleVector.fromArray(DOUBLES, weights, row + 3 * LANES));
                first = EXACT_DOUBLES.cast(first).add(GRADED ? firstWeight.mul(value) : firstWeight);
                second = EXACT_DOUBLES.cast(second).add(GRADED ? secondWeight.mul(value) : secondWeight);
                third = EXACT_DOUBLES.cast(third).add(GRADED ? thirdWeight.mul(value) : thirdWeight);
                fourth = EXACT_DOUBLES.cast(fourth).add(GRADED ? fourthWeight.mul(value) : fourthWeight);
            } while (++event != count);
            EXACT_DOUBLES.cast(first).intoArray(into, offset);
            EXACT_DOUBLES.cast(second).intoArray(into, offset + LANES);
            EXACT_DOUBLES.cast(third).intoArray(into, offset + 2 * LANES);
            EXACT_DOUBLES.cast(fourth).intoArray(into, offset + 3 * LANES);
        }
    }
}
