package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A population's registers and arithmetic, worked into the form that {@link IntegerLoop} reads. */
final class IntegerLanes implements VectorKernels.IntegerKernel {
    /** A product is split at this bit at most, since a lane holds no more than 16 bits times 16 bits. */
    static final int SPLIT_BITS = 16;

    private static final int NARROW_BITS = 29;
    /** A loop is compiled after a few calls, and is a hundred times slower until then, so its first calls are short. */
    private static final int SHORT_CALLS = 32;

    private static final long[] NO_COUNTS = {};
    private static final Specializer<IntegerForm, IntegerStep> LOOPS =
            new Specializer<>("IntegerLoop", IntegerStep.class);

    /**
     * What a copy of the loop is compiled for.
     *
     * @param proven how many fits, from the first on, it need not look at
     * @param fits whether it fits the others and counts their overflows; if not, it stops at the first
     * @param nudgesPositive whether rounding adds anything to a state that is not negative
     * @param wraps a bit for each {@link Fit} that wraps; the others clamp
     * @param wide whether a sum can pass 32 bits
     * @param longDecay whether the decay has more than 16 bits
     * @param varied whether a register other than the bias differs between neurons
     * @param general whether there is a clamp, or a reset that keeps some voltage
     */
    record IntegerForm(
            int bits,
            int proven,
            boolean fits,
            int wraps,
            boolean nudgesPositive,
            boolean wide,
            boolean longDecay,
            boolean linear,
            boolean oldCurrent,
            boolean varied,
            boolean refractory,
            boolean general) {
        IntegerForm fitting(int wrapping) {
            return new IntegerForm(
                    bits,
                    proven,
                    true,
                    wrapping,
                    nudgesPositive,
                    wide,
                    longDecay,
                    linear,
                    oldCurrent,
                    varied,
                    refractory,
                    general);
        }
    }

    interface IntegerStep {
        /** Returns the first neuron that it left undone. Overflows are added to {@code counts}. */
        int run(IntegerLanes lanes, IntColumn sums, int from, int to, long[] counts);
    }

    /** A register by neuron, read at {@code index & mask}: a shared one is a single vector and its mask is 0. */
    record IntColumn(int[] values, int mask) {}

    /** The ends of a word, within an int. */
    record IntRails(int min, int max) {
        static IntRails of(Word word) {
            return new IntRails(toInt(word.rails().min()), toInt(word.rails().max()));
        }
    }

    final VectorKernels.IntegerBuffers buffers;
    final int shift;
    final int decayBits;
    /** What rounding adds before the shift, for a state that is positive or zero, and for one below zero. */
    final int nudgePositive;

    final int nudgeNegative;
    final IntRails acc;
    final IntRails u;

    final IntRails drive;
    final IntRails v;
    final boolean driveUnbounded;
    final int[] bias;
    final IntColumn keepU;
    /** The kept share of v, or its linear leak. */
    final IntColumn keepV;
    /** The highest voltage that does not fire. */
    final IntColumn belowThreshold;

    final IntColumn subtracted;
    /** All ones where a reset starts from the voltage, and 0 where it starts from {@link #vReset}. */
    final IntColumn carried;

    final IntColumn vReset;
    final IntColumn vMin;
    final IntColumn vMax;
    final IntColumn held;

    private final int size;
    private final int count;
    private final IntColumn sums;
    private final IntColumn noSums;
    private final IntegerStep watchingLoop;
    private final IntegerForm fitting;
    private @Nullable IntegerStep fittingLoop;

    /** Threads may race for it, which changes no result. */
    private int shortCalls = SHORT_CALLS;

    IntegerLanes(
            RegisterBank bank,
            int size,
            Arithmetic arithmetic,
            int bits,
            int provenFits,
            VectorKernels.IntegerBuffers buffers) {
        this.buffers = buffers;
        this.size = size;
        count = bits / Integer.SIZE;
        shift = arithmetic.shift();
        decayBits = arithmetic.decayBits();
        nudgePositive = nudge(arithmetic, 1);
        nudgeNegative = nudge(arithmetic, -1);
        acc = IntRails.of(arithmetic.accWord());
        u = IntRails.of(arithmetic.uWord());
        drive = IntRails.of(arithmetic.driveWord());
        v = IntRails.of(arithmetic.vWord());
        driveUnbounded = arithmetic.driveOverflow() == Overflow.NONE;
        Function<Register, IntParameter> codes = register -> bank.get(register, arithmetic);
        IntParameter mantissa = codes.apply(Register.BIAS_MANT);
        IntParameter exponent = codes.apply(Register.BIAS_EXP);
        // The padding has no bias and no input, so it never overflows.
        bias = new int[buffers.u().length];
        Arrays.setAll(bias, i -> i < size ? (int) (mantissa.get(i) << exponent.get(i)) : 0);
        long one = 1L << decayBits;
        boolean linear = arithmetic.leak() == Arithmetic.Leak.LINEAR;
        int tie = arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GE ? 1 : 0;
        IntParameter reset = codes.apply(Register.RESET);
        IntParameter threshold = codes.apply(Register.VTH_MANT);
        keepU = column(codes.apply(Register.DECAY_U), decay -> one - decay - arithmetic.decayUOffset());
        keepV = column(codes.apply(Register.DECAY_V), decay -> linear ? decay : one - decay);
        belowThreshold = column(threshold, code -> Math.min((code << shift) - tie, v.max()));
        subtracted = column(where(reset, Reset.SUBTRACT, threshold), code -> code << shift);
        carried = column(reset, mode -> mode == Reset.VALUE.ordinal() ? 0 : -1);
        vReset = column(where(reset, Reset.VALUE, codes.apply(Register.V_RESET)), code -> code);
        vMin = column(codes.apply(Register.V_MIN), code -> code);
        vMax = column(codes.apply(Register.V_MAX), code -> code);
        held = column(codes.apply(Register.REFRACTORY_DELAY), delay -> delay - 1);
        boolean varied = Stream.of(keepU, keepV, belowThreshold, subtracted, carried, vReset, vMin, vMax, held)
                .anyMatch(column -> column.mask() != 0);
        boolean general = !reset.isAll(Reset.VALUE.ordinal())
                || codes.apply(Register.V_MIN).range().max() > v.min()
                || codes.apply(Register.V_MAX).range().min() < v.max();
        boolean wide = Math.max(arithmetic.uBits(), arithmetic.vBits()) > NARROW_BITS
                || (!arithmetic.signed() && arithmetic.accBits() > NARROW_BITS);

        IntegerForm form = new IntegerForm(
                bits,
                provenFits,
                false,
                0,
                nudgePositive != 0,
                wide,
                decayBits > SPLIT_BITS,
                linear,
                arithmetic.currentTiming() == Arithmetic.CurrentTiming.OLD,
                varied,
                buffers.ref().length > 0,
                general);
        sums = new IntColumn(buffers.sums(), -1);
        noSums = new IntColumn(new int[count], 0);
        watchingLoop = LOOPS.get(form);

        List<Word> words = arithmetic.words();
        // A word that wraps to values beyond a signed int is left to the scalar path.
        boolean spellable = words.stream()
                .noneMatch(word -> word.overflow().wraps() && word.values().max() > Integer.MAX_VALUE);
        fitting = spellable
                ? form.fitting(IntStream.range(0, words.size())
                        .map(fit -> words.get(fit).overflow().wraps() ? 1 << fit : 0)
                        .sum())
                : form;
    }

    @Override
    public int update(int from, int to, boolean arrived, @Nullable OverflowCounts overflows) {
        if (overflows == null) {
            return run(watchingLoop, from, to, arrived, NO_COUNTS);
        }
        IntegerStep loop = fittingLoop;
        if (loop == null) {
            loop = LOOPS.get(fitting);
            fittingLoop = loop;
            shortCalls = SHORT_CALLS;
        }
        long[] counts = new long[Fit.EXTENSION.ordinal()];
        int done = run(loop, from, to, arrived, counts);
        overflows.add(counts, null);
        return done;
    }

    private int run(IntegerStep loop, int from, int to, boolean arrived, long[] counts) {
        IntColumn arrivals = arrived ? sums : noSums;
        int first = from;
        for (; shortCalls > 0 && to - first > SpikeMask.BLOCK; first += SpikeMask.BLOCK) {
            shortCalls--;
            int done = loop.run(this, arrivals, first, first + SpikeMask.BLOCK, counts);
            if (done < first + SpikeMask.BLOCK) {
                return alignSpikes(done);
            }
        }
        return alignSpikes(loop.run(this, arrivals, first, to, counts));
    }

    /** The loop shifts each spike bit in from the top of its word, so the words of a group that it did not finish must still be shifted down. */
    private int alignSpikes(int done) {
        int vectors = done / count % Integer.SIZE;
        int group = done / count / Integer.SIZE * count;
        for (int lane = 0; vectors > 0 && lane < count; lane++) {
            buffers.spikes()[group + lane] >>>= Integer.SIZE - vectors;
        }
        return done;
    }

    private IntParameter where(IntParameter reset, Reset mode, IntParameter values) {
        return IntParameter.of(
                reset.isShared() && values.isShared() ? 1 : size,
                i -> reset.get(i) == mode.ordinal() ? values.get(i) : 0);
    }

    private IntColumn column(IntParameter codes, LongUnaryOperator value) {
        int[] values = new int[codes.isShared() ? count : bias.length];
        Arrays.setAll(values, i -> toInt(value.applyAsLong(codes.get(Math.min(i, size - 1)))));
        return new IntColumn(values, codes.isShared() ? 0 : -1);
    }

    private static int nudge(Arithmetic arithmetic, int sign) {
        int one = 1 << arithmetic.decayBits();
        return switch (arithmetic.rounding()) {
            case FLOOR -> 0;
            case CEIL -> one - 1;
            case TOWARD_ZERO -> sign < 0 ? one - 1 : 0;
            case AWAY_FROM_ZERO -> sign < 0 ? 0 : one - 1;
            case NEAREST -> one / 2;
        };
    }

    private static int toInt(long value) {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value));
    }
}
