package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.lanes.LaneStages;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.support.Parallel;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a {@link LaneProgram} in loops that are generated once for each code and width. */
final class GeneratedLanes implements VectorKernels.LaneKernel {
    interface LaneStep {
        /**
         * Steps the neurons from {@code from} until {@code to}, which are at least one vector. A spike mask keeps its neurons in groups of
         * words. The range begins a group and stays inside it, and {@code word} is the index of that group's first word.
         */
        void run(
                long[][] integers,
                double[][] reals,
                long[][] marks,
                long[] constants,
                long[] scratchIntegers,
                double[] scratchReals,
                int from,
                int to,
                int word);
    }

    /** It has its own equals and hashCode, because the JVM takes milliseconds to link a record's, at the start of every run. */
    record StageForm(List<LaneProgram.LaneInstruction> code, LaneProgram.LaneValues values, int bits) {
        @Override
        public boolean equals(Object other) {
            return other instanceof StageForm form
                    && code.equals(form.code)
                    && values == form.values
                    && bits == form.bits;
        }

        @Override
        public int hashCode() {
            return code.hashCode() + bits;
        }
    }

    private record PassedValues(long[] integers, double[] reals) {}

    /** With the launcher's options, so many calls get a loop compiled. */
    private static final int TURNS_TO_COMPILE = 64;

    /** One loop is then compiled while the next gather their profiles. */
    private static final int PREPARED_AT_ONCE = 3;

    private static final Map<StageForm, LaneStep> LOOPS = new ConcurrentHashMap<>();
    private static final ThreadLocal<PassedValues> SCRATCH =
            ThreadLocal.withInitial(() -> new PassedValues(new long[0], new double[0]));

    private final LaneProgram program;
    private final LaneStep[] loops;
    private final int group;
    private final int scratchLength;

    /** The loops write the words of the masks in lanes of their own width. */
    private final long[][] words;

    private final SpikeMask[] masks;

    GeneratedLanes(LaneProgram program, int bits, int size) {
        this.program = program;
        group = Integer.SIZE * bits / Long.SIZE;
        masks = new SpikeMask[program.marks()];
        Arrays.setAll(masks, mask -> new SpikeMask(size, bits / Long.SIZE));
        words = new long[masks.length][masks[0].words().length];
        LaneStages stages = LaneStages.of(program.code(), bits);
        scratchLength = (1 + stages.scratch()) * group;
        loops = Parallel.map(
                        stages.loops().size(),
                        PREPARED_AT_ONCE,
                        stage -> LOOPS.computeIfAbsent(
                                new StageForm(stages.loops().get(stage), program.values(), bits), this::prepare))
                .toArray(LaneStep[]::new);
    }

    private static LaneStep load(StageForm form) {
        try {
            return (LaneStep) MethodHandles.lookup()
                    .defineHiddenClass(BytecodeWriter.write(form), true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load a generated loop", e);
        }
    }

    /** Loads a loop, and gets it compiled by short calls on arrays of its own. */
    private LaneStep prepare(StageForm form) {
        LaneStep loop = load(form);
        long[][] integers = new long[program.integers().length][group];
        double[][] reals = new double[program.reals().length][group];
        long[][] marks = new long[masks.length][group];
        PassedValues scratch = scratch();
        int twoVectors = 2 * form.bits() / Long.SIZE;
        for (int turn = 0; turn < TURNS_TO_COMPILE; turn++) {
            loop.run(
                    integers, reals, marks, program.constants(), scratch.integers(), scratch.reals(), 0, twoVectors, 0);
        }
        return loop;
    }

    private PassedValues scratch() {
        if (SCRATCH.get().integers().length < scratchLength) {
            SCRATCH.set(new PassedValues(new long[scratchLength], new double[scratchLength]));
        }
        return SCRATCH.get();
    }

    @Override
    public SpikeMask mask(int index) {
        return masks[index];
    }

    @Override
    public void update(int from, int to) {
        PassedValues scratch = scratch();
        int end = from;
        for (; end < to; end += group) {
            step(scratch, end, Math.min(to, end + group));
        }
        for (int mask = 0; mask < masks.length; mask++) {
            narrow(words[mask], masks[mask].words(), from / Integer.SIZE, end / Integer.SIZE);
            masks[mask].clearPadding(to);
        }
    }

    private void step(PassedValues scratch, int from, int to) {
        for (LaneStep loop : loops) {
            loop.run(
                    program.integers(),
                    program.reals(),
                    words,
                    program.constants(),
                    scratch.integers(),
                    scratch.reals(),
                    from,
                    to,
                    from / Integer.SIZE);
        }
    }

    /** Generated loops call this. */
    static void powersOfTwo(double[] values, int from, int count) {
        for (int i = from; i < from + count; i++) {
            values[i] = Op.powerOfTwo(values[i]);
        }
    }

    private static void narrow(long[] wide, int[] into, int from, int to) {
        for (int word = from; word < to; word++) {
            into[word] = (int) wide[word];
        }
    }
}
