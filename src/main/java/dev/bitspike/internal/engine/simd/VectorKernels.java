package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.support.Threefry;
import org.jspecify.annotations.Nullable;

/** Everything that runs on the Vector API, at one vector width. Each kernel gives the same bits as the scalar code that calls it. */
public interface VectorKernels {
    /** The most neurons that {@link ErrorStep} takes in one call; a multiple of every lane count. */
    int ERROR_CHUNK = 256;

    /** The vectors in a row of the weights that {@link RowsStep} takes. Four sums hide the latency of an addition. */
    int PANEL_VECTORS = 4;

    /** The Vector API must be present, which {@link Kernel#isVector} says. */
    static VectorKernels ofWidth(int bits) {
        return new SpecializedKernels(bits);
    }

    /** {@code provenFits} is the number of fits, from the first on, that cannot overflow and so need no check. */
    IntegerKernel integerUpdate(
            RegisterBank bank, int size, Arithmetic arithmetic, int provenFits, IntegerBuffers buffers);

    LaneKernel generated(LaneProgram program, int size);

    NoiseStep noise();

    /** For sums in ints, or else in doubles. {@code graded} is whether the events have values other than 1. */
    TapStep taps(boolean ints, boolean graded);

    /** As {@link #taps}. */
    RowsStep rows(boolean ints, boolean graded);

    /** {@code scaled} is whether the float values must be turned into counts. */
    ErrorStep errorSums(boolean scaled);

    /** {@code rests} is whether an idle neuron stays in its zero state: no clamp lifts it, and it cannot fire. */
    IdleStep idleCount(boolean refractory, boolean rests);

    /** The state, the input sums and the words of the spike mask, which the scalar path shares. */
    record IntegerBuffers(int[] u, int[] v, int[] ref, int[] sums, int[] spikes) {}

    /**
     * The running sums of one signal's error.
     *
     * @param mask gives a neuron's slot in {@code sums} and {@code largest}
     * @param origin with {@code gain}, turns a float value into counts; both are read at {@code neuron & scaleMask}
     * @param lows with {@code highs}, the least and greatest integer state in each lane
     */
    record ErrorBuffers(
            double[] sums,
            double[] largest,
            int mask,
            double[] squares,
            int squaresMask,
            double[] origin,
            double[] gain,
            int scaleMask,
            double[] lows,
            double[] highs) {}

    /** Events that one tap of a convolution's kernel carries to different sums. */
    record TapEvents(int[] places, double[] values) {}

    interface IntegerKernel {
        /** Steps a range, and returns the first neuron left for the scalar path. While {@code overflows} is null, the kernel stops at an overflow, so that the scalar path can say where the first one happened. */
        int update(int from, int to, boolean arrived, @Nullable OverflowCounts overflows);
    }

    interface LaneKernel {
        /** Steps a range, and rewrites its part of every mask. */
        void update(int from, int to);

        SpikeMask mask(int index);
    }

    interface NoiseStep {
        /** Sets each neuron's {@link Threefry#noise} for a step. */
        void fill(Threefry stream, int step, int from, int to, double[] draws);
    }

    interface TapStep {
        /** Adds the weights from {@code row} on, times each event's value, to the sums from {@code offset} plus its place on. Both counts are above 0, and {@code width} is whole vectors. */
        void add(Accumulators weights, int row, TapEvents events, int count, Accumulators sums, int offset, int width);
    }

    interface RowsStep {
        /** Adds each event's row of the panel, times its value, to the sums from {@code offset} on, in the order of the events. There is at least one. */
        void add(Accumulators panel, Events events, Accumulators sums, int offset);
    }

    interface ErrorStep {
        /** Adds {@code count} neurons from {@code from} on, which are whole vectors; {@code fixed} holds those alone. */
        void add(ErrorBuffers into, double[] fixed, double[] reference, int from, int count);
    }

    interface IdleStep {
        /**
         * Returns the idle neurons of the last step, and notes in {@code awake} those whose state is not zero for the next.
         * Each group of up to 32 vectors has one mask word a lane, into which the vectors shift one bit each from below.
         */
        int run(IntegerBuffers state, int from, int to, int[] driven, int[] awake);
    }
}
