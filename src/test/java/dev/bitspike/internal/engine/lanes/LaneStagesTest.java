package dev.bitspike.internal.engine.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.engine.lanes.LaneProgram.LaneInstruction;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneStagesTest {
    private static final int ARRAYS = 4;

    /** A store changes its array at once, so a loop that loads the array too late gets the wrong value. */
    private static long[] interpret(List<List<LaneInstruction>> loops, int scratchSize) {
        long[] arrays = new SplittableRandom(1).longs(ARRAYS).toArray();
        long[] scratch = new long[scratchSize];
        for (List<LaneInstruction> loop : loops) {
            List<Long> values = new ArrayList<>();
            for (LaneInstruction instruction : loop) {
                long[] in =
                        instruction.operands().stream().mapToLong(values::get).toArray();
                values.add(
                        switch (instruction.op()) {
                            case LOAD -> arrays[instruction.index()];
                            case RECEIVE -> scratch[instruction.index()];
                            case STORE -> {
                                arrays[instruction.index()] = in[0];
                                yield in[0];
                            }
                            case SEND -> {
                                scratch[instruction.index()] = in[0];
                                yield in[0];
                            }
                            case ADD -> in[0] + in[1];
                            case XOR -> in[0] ^ in[1];
                            default -> throw new AssertionError(instruction);
                        });
            }
        }
        return arrays;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void theLoopsStoreWhatTheWholeCodeDoes(int seed) {
        SeededRandom random = new SeededRandom(seed);
        List<LaneInstruction> code = new ArrayList<>();
        IntStream.range(0, ARRAYS).forEach(array -> code.add(new LaneInstruction(LaneOp.LOAD, List.of(), array)));
        int length = 40 * seed;
        for (int place = ARRAYS; place < length; place++) {
            List<Integer> operands = List.of(place - 1, random.below(random.oneIn(3) ? ARRAYS : place));
            code.add(new LaneInstruction(random.oneIn(2) ? LaneOp.ADD : LaneOp.XOR, operands, 0));
        }
        for (int array = 0; array < ARRAYS; array++) {
            code.add(new LaneInstruction(LaneOp.STORE, List.of(length * (array + 1) / ARRAYS - 1), array));
        }
        LaneStages stages = LaneStages.of(code, seed % 2 == 0 ? 256 : 512);
        assertThat(stages.loops()).hasSizeGreaterThan(1);
        assertThat(interpret(stages.loops(), stages.scratch())).isEqualTo(interpret(List.of(code), 0));
    }
}
