package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.model.neuron.RegisterBank;

/** Loads each loop through a {@link Specializer}, once for each form of its work. */
record SpecializedKernels(int bits) implements VectorKernels {
    record ErrorForm(int bits, boolean scaled) {}

    record NoiseForm(int bits) {}

    record TapForm(int bits, boolean ints, boolean graded) {}

    record RowsForm(int bits, boolean ints, boolean graded) {}

    record IdleForm(int bits, boolean refractory, boolean rests) {}

    private static final Specializer<ErrorForm, ErrorStep> ERROR_LOOPS =
            new Specializer<>("ErrorLoop", ErrorStep.class);
    private static final Specializer<IdleForm, IdleStep> IDLE_LOOPS = new Specializer<>("IdleLoop", IdleStep.class);

    private static final Specializer<NoiseForm, NoiseStep> NOISE_LOOPS =
            new Specializer<>("NoiseLoop", NoiseStep.class);

    private static final Specializer<TapForm, TapStep> TAP_LOOPS = new Specializer<>("TapLoop", TapStep.class);

    private static final Specializer<RowsForm, RowsStep> ROWS_LOOPS = new Specializer<>("RowsLoop", RowsStep.class);

    @Override
    public RowsStep rows(boolean ints, boolean graded) {
        return ROWS_LOOPS.get(new RowsForm(bits, ints, graded));
    }

    @Override
    public TapStep taps(boolean ints, boolean graded) {
        return TAP_LOOPS.get(new TapForm(bits, ints, graded));
    }

    @Override
    public LaneKernel generated(LaneProgram program, int size) {
        return new GeneratedLanes(program, bits, size);
    }

    @Override
    public NoiseStep noise() {
        return NOISE_LOOPS.get(new NoiseForm(bits));
    }

    @Override
    public IntegerKernel integerUpdate(
            RegisterBank bank, int size, Arithmetic arithmetic, int provenFits, IntegerBuffers buffers) {
        return new IntegerLanes(bank, size, arithmetic, bits, provenFits, buffers);
    }

    @Override
    public ErrorStep errorSums(boolean scaled) {
        return ERROR_LOOPS.get(new ErrorForm(bits, scaled));
    }

    @Override
    public IdleStep idleCount(boolean refractory, boolean rests) {
        return IDLE_LOOPS.get(new IdleForm(bits, refractory, rests));
    }
}
