package dev.bitspike.internal.engine.fixed;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The states of Loihi neurons in ints, with the hand-written vector loop for neurons that have no extension. */
final class PlainLanes implements CoreLanes {
    /** Shifted sums below this leave an int lane room for the state. */
    static final double LANE_SUM = 0x1p29;

    private static final int[] NONE = {};

    private final RegisterBank bank;
    private final int size;
    private final Arithmetic arithmetic;
    private final int bits;
    private final long uMin;
    private final long vMin;

    /** By variable. The counters are empty when no neuron is ever held. */
    private final int[][] variables;

    private final Accumulators sums;
    private final SpikeMask spikes;
    private final VectorKernels.IntegerBuffers buffers;
    private final String whyScalar;
    private VectorKernels.@Nullable IntegerKernel loop;

    /** With extension registers, the kernel must be scalar. */
    PlainLanes(RegisterBank bank, int size, Arithmetic arithmetic, Kernel kernel, Accumulators sums, double sumBound) {
        this.bank = bank;
        this.size = size;
        this.arithmetic = arithmetic;
        this.sums = sums;
        bits = kernel.bits();
        uMin = arithmetic.uWord().values().min();
        vMin = arithmetic.vWord().values().min();
        boolean holds = !bank.get(Register.REFRACTORY_DELAY, arithmetic).isAll(1);
        variables = new int[LoihiRule.CHANNELS + bank.extension().channels().size()][];
        Arrays.setAll(variables, index -> new int[index == LoihiRule.REF && !holds ? 0 : SpikeMask.padded(size)]);
        boolean vector = kernel.isVector() && arithmetic.stateFitsInt();
        whyScalar = kernel.isVector() && !vector ? "the state does not fit signed 32-bit lanes" : kernel.reason();
        spikes = new SpikeMask(size, vector ? bits / Integer.SIZE : 1);
        buffers = new VectorKernels.IntegerBuffers(
                variables[LoihiRule.U],
                variables[LoihiRule.V],
                variables[LoihiRule.REF],
                vector && !sums.isInts() ? new int[SpikeMask.padded(size)] : sums.ints(),
                spikes.words());
        if (vector) {
            load(OverflowProof.provenFits(bank, size, arithmetic, Math.scalb(sumBound, arithmetic.shift())));
        }
    }

    private void load(int provenFits) {
        loop = VectorKernels.ofWidth(bits).integerUpdate(bank, size, arithmetic, provenFits, buffers);
    }

    @Override
    public long get(int index, int neuron) {
        int stored = variables[index].length == 0 ? 0 : variables[index][neuron];
        return index == LoihiRule.U ? widen(stored, uMin) : index == LoihiRule.V ? widen(stored, vMin) : stored;
    }

    /** Restores a value from its low 32 bits. A word has at most 2^32 values, so its least value settles the rest. */
    private static long widen(int stored, long least) {
        return least + Integer.toUnsignedLong(stored - (int) least);
    }

    @Override
    public void set(int index, int neuron, long value) {
        if (variables[index].length > 0) {
            variables[index][neuron] = (int) value;
        }
    }

    @Override
    public void fill(int index, long value) {
        Arrays.fill(variables[index], 0);
        if (value != 0) {
            Arrays.fill(variables[index], 0, size, (int) value);
        }
    }

    @Override
    public int[] ints(int index) {
        return variables[index];
    }

    @Override
    public SpikeMask spikes() {
        return spikes;
    }

    @Override
    public String whyScalar() {
        return whyScalar;
    }

    @Override
    public boolean isOnVectors() {
        return loop != null;
    }

    @Override
    public int[] update(StepClock clock, int from, int to, boolean arrived, OverflowCounts overflows) {
        if (arrived && !sums.isInts() && !narrowSums(from, to)) {
            return IntStream.range(from, to).toArray();
        }
        int done = requireNonNull(loop)
                .update(from, to, arrived, overflows.beganBefore(clock.sample(), clock.step()) ? overflows : null);
        spikes.clearPadding(to);
        // The unused lanes after the last neuron are stepped too. Their v is cleared, since a reset or a clamp could
        // leave it at a value that overflows.
        Arrays.fill(buffers.v(), to, SpikeMask.padded(to), 0);
        return done >= to ? NONE : IntStream.range(done, to).toArray();
    }

    /** Copies the wide sums into int lanes, and returns whether they all fit. The bound says that they might not, but in most steps they do. */
    private boolean narrowSums(int from, int to) {
        double[] wide = sums.reals();
        int[] narrow = buffers.sums();
        double limit = Math.scalb(LANE_SUM, -arithmetic.shift());
        boolean fit = true;
        for (int i = from; i < to; i++) {
            narrow[i] = (int) wide[i];
            fit &= Math.abs(wide[i]) < limit;
        }
        return fit;
    }

    @Override
    public LockStep beginLockStep() {
        // Forced spikes can break the StateInvariants, so no fit is proven any more.
        load(0);
        return new LockStep().with(variables);
    }

    VectorKernels.IntegerBuffers buffers() {
        return buffers;
    }
}
