package dev.bitspike.internal.engine.simd;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.support.Threefry;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of {@link Threefry#noise}. {@link Specializer} loads a copy for each width. */
final class NoiseLoop implements VectorKernels.NoiseStep {
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(
            int.class,
            VectorShape.forBitSize(Specializer.shape(MethodHandles.lookup(), SpecializedKernels.NoiseForm.class)
                    .bits()));
    private static final Class<? extends IntVector> EXACT = INTS.vectorType().asSubclass(IntVector.class);
    private static final int LANES = INTS.length();
    private static final int[] ROTATIONS = {13, 15, 26, 6, 17, 29, 16, 24};
    private static final int[] COUNTING = IntStream.range(0, SpikeMask.BLOCK).toArray();

    @Override
    public void fill(Threefry stream, int step, int from, int to, double[] draws) {
        int[] keys = {stream.key0(), stream.key1(), stream.key2()};
        int[] first = new int[SpikeMask.BLOCK];
        int[] second = new int[SpikeMask.BLOCK];
        for (int block = from; block < to; block += SpikeMask.BLOCK) {
            int count = Math.min(to - block, SpikeMask.BLOCK);
            System.arraycopy(COUNTING, 0, first, 0, count);
            Arrays.fill(second, step);
            for (int group = 0; group < 5; group++) {
                rounds(
                        first,
                        second,
                        count,
                        keys[group % 3] + (group == 0 ? block : 0),
                        keys[(group + 1) % 3] + group,
                        group % 2 * 4);
            }
            addBytes(first, second, count, keys[2], keys[0] + 5);
            for (int i = 0; i < count; i++) {
                draws[block + i] = first[i] - Threefry.NOISE_MEAN;
            }
        }
    }

    /** A key's injection and four rounds. */
    private static void rounds(int[] first, int[] second, int count, int key0, int key1, int turn) {
        int a = ROTATIONS[turn];
        int b = ROTATIONS[turn + 1];
        int c = ROTATIONS[turn + 2];
        int d = ROTATIONS[turn + 3];
        for (int i = 0; i < count; i += LANES) {
            IntVector x1 = IntVector.fromArray(INTS, second, i).add(key1);
            IntVector x0 = IntVector.fromArray(INTS, first, i).add(key0).add(x1);
            x1 = x1.lanewise(LSHL, a).or(x1.lanewise(LSHR, -a)).lanewise(XOR, x0);
            x0 = x0.add(x1);
            x1 = x1.lanewise(LSHL, b).or(x1.lanewise(LSHR, -b)).lanewise(XOR, x0);
            x0 = x0.add(x1);
            x1 = x1.lanewise(LSHL, c).or(x1.lanewise(LSHR, -c)).lanewise(XOR, x0);
            x0 = x0.add(x1);
            EXACT.cast(x1.lanewise(LSHL, d).or(x1.lanewise(LSHR, -d)).lanewise(XOR, x0))
                    .intoArray(second, i);
            EXACT.cast(x0).intoArray(first, i);
        }
    }

    /** The last injection, and then the sum of all eight bytes into {@code first}. */
    private static void addBytes(int[] first, int[] second, int count, int key0, int key1) {
        int everyOther = 0x00ff00ff;
        for (int i = 0; i < count; i += LANES) {
            IntVector x0 = IntVector.fromArray(INTS, first, i).add(key0);
            IntVector x1 = IntVector.fromArray(INTS, second, i).add(key1);
            IntVector halves = x0.and(everyOther)
                    .add(x0.lanewise(LSHR, 8).and(everyOther))
                    .add(x1.and(everyOther))
                    .add(x1.lanewise(LSHR, 8).and(everyOther));
            EXACT.cast(halves.and(0xffff).add(halves.lanewise(LSHR, 16))).intoArray(first, i);
        }
    }
}
