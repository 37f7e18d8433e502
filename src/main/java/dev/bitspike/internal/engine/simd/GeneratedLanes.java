package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneOp;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.lanes.LaneStages;
import dev.bitspike.internal.model.stimulus.Events;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Runs a {@link LaneProgram} in loops that are generated once for each code and width. */
final class GeneratedLanes implements VectorKernels.LaneKernel {
    interface LaneStep {
        /** Steps at least one vector, all within the group of a spike mask that starts at {@code word}. */
        void run(double[][] arrays, double[] constants, double[] bits, double[] scratch, int from, int to, int word);
    }

    private record LoopForm(List<LaneProgram.LaneInstruction> code, int bits) {}

    private static final Map<LoopForm, LaneStep> LOOPS = new ConcurrentHashMap<>();
    private static final double[] BITS = IntStream.range(0, Integer.SIZE)
            .mapToDouble(bit -> (double) (1L << bit))
            .toArray();
    private static final int[] NONE = {};

    private final LaneProgram program;
    private final LaneStep[] loops;
    private final int passedValues;
    private final int lanes;
    private final SpikeMask spikes;
    private final SpikeMask undone;

    GeneratedLanes(LaneProgram program, int bits, SpikeMask spikes) {
        this.program = program;
        this.spikes = spikes;
        lanes = bits / Double.SIZE;
        undone = new SpikeMask(program.undone().length * Integer.SIZE, lanes);
        LaneStages stages = LaneStages.of(program.code());
        passedValues = stages.scratch();
        loops = stages.loops().stream()
                .map(code -> LOOPS.computeIfAbsent(new LoopForm(code, bits), GeneratedLanes::load))
                .toArray(LaneStep[]::new);
    }

    /** On JDK 17, a vector that is reinterpreted as longs is boxed in some runs, so this one operation stays scalar. */
    private record ExponentLoop(int source, int target) implements LaneStep {
        @Override
        public void run(
                double[][] arrays, double[] constants, double[] bits, double[] scratch, int from, int to, int word) {
            for (int i = 0, count = SpikeMask.padded(to - from); i < count; i++) {
                scratch[target + i] = Double.longBitsToDouble(Double.doubleToRawLongBits(scratch[source + i]) << 52);
            }
        }
    }

    private static LaneStep load(LoopForm form) {
        List<LaneProgram.LaneInstruction> code = form.code();
        if (code.stream().anyMatch(instruction -> instruction.op() == LaneOp.TO_EXPONENT)) {
            int group = Integer.SIZE * form.bits() / Double.SIZE;
            return new ExponentLoop(
                    code.get(0).index() * group, code.get(code.size() - 1).index() * group);
        }
        try {
            return (LaneStep) MethodHandles.lookup()
                    .defineHiddenClass(LoopWriter.write(form.code(), form.bits()), true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load a generated loop", e);
        }
    }

    @Override
    public int[] update(int from, int to) {
        int group = Integer.SIZE * lanes;
        double[] scratch = new double[passedValues * group];
        int end = from;
        for (; end < to; end += group) {
            for (LaneStep loop : loops) {
                loop.run(
                        program.arrays(),
                        program.constants(),
                        BITS,
                        scratch,
                        end,
                        Math.min(to, end + group),
                        end / Integer.SIZE);
            }
        }
        move(program.spikes(), spikes, from, end);
        spikes.clearPadding(to);
        if (program.undone().length == 0 || !move(program.undone(), undone, from, end)) {
            return NONE;
        }
        undone.clearPadding(to);
        Events left = new Events();
        undone.list(from, to, left);
        return IntStream.range(0, left.count()).map(left::index).toArray();
    }

    /** Returns whether any bit is set, and leaves the marks clear for the next step. */
    private static boolean move(double[] marks, SpikeMask into, int from, int to) {
        int[] words = into.words();
        int any = 0;
        for (int word = from / Integer.SIZE; word < to / Integer.SIZE; word++) {
            words[word] = (int) (long) marks[word];
            any |= words[word];
            marks[word] = 0;
        }
        return any != 0;
    }
}
