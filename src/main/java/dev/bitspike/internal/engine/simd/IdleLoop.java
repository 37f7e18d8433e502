package dev.bitspike.internal.engine.simd;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of the count of idle neurons. {@link Specializer} loads a copy for each form. */
final class IdleLoop implements VectorKernels.IdleStep {
    private static final SpecializedKernels.IdleForm FORM =
            Specializer.shape(MethodHandles.lookup(), SpecializedKernels.IdleForm.class);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits()));
    private static final Class<? extends IntVector> EXACT = INTS.vectorType().asSubclass(IntVector.class);
    private static final IntVector ZERO = IntVector.zero(INTS);
    private static final int LANES = INTS.length();
    private static final boolean REFRACTORY = FORM.refractory();
    private static final boolean RESTS = FORM.rests();

    @Override
    public int run(VectorKernels.IntegerBuffers buffers, int from, int to, int[] driven, int[] awake) {
        int idle = 0;
        for (int first = from, word = 0; first < to; first += Integer.SIZE * LANES, word += LANES) {
            int end = Math.min(to, first + Integer.SIZE * LANES);
            int allDriven = -1;
            int allBusy = -1;
            for (int at = word; at < word + LANES; at++) {
                allDriven &= driven[at];
                allBusy &= awake[at] | driven[at];
            }
            int resting = 0;
            if (allBusy != -1) {
                addInputs(buffers.sums(), first, end, awake, word);
                for (int at = word; at < word + LANES; at++) {
                    resting += Integer.bitCount(~(awake[at] | driven[at]));
                }
            }
            if (allDriven != -1 && !(RESTS && resting == end - first)) {
                noteState(buffers, first, end, awake, word);
            }
            idle += resting;
        }
        return idle;
    }

    private static void addInputs(int[] sums, int from, int to, int[] awake, int word) {
        IntVector bits = ZERO;
        for (int i = from; i < to; i += LANES) {
            IntVector sum = IntVector.fromArray(INTS, sums, i);
            bits = EXACT.cast(bits).lanewise(LSHL, 1).or(sum.or(ZERO.sub(sum)).lanewise(LSHR, 31));
        }
        EXACT.cast(bits.or(IntVector.fromArray(INTS, awake, word))).intoArray(awake, word);
    }

    private static void noteState(VectorKernels.IntegerBuffers buffers, int from, int to, int[] awake, int word) {
        int[] u = buffers.u();
        int[] v = buffers.v();
        int[] ref = buffers.ref();
        IntVector bits = ZERO;
        for (int i = from; i < to; i += LANES) {
            IntVector state = IntVector.fromArray(INTS, u, i).or(IntVector.fromArray(INTS, v, i));
            if (REFRACTORY) {
                state = state.or(IntVector.fromArray(INTS, ref, i));
            }
            bits = EXACT.cast(bits)
                    .lanewise(LSHL, 1)
                    .or(state.or(ZERO.sub(state)).lanewise(LSHR, 31));
        }
        EXACT.cast(bits).intoArray(awake, word);
    }
}
