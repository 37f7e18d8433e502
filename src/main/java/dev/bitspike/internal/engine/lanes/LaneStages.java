package dev.bitspike.internal.engine.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A program's code cut into short loops that pass values on through scratch vectors. A {@link StagePlan} says where.
 *
 * @param scratch how many values are passed on
 */
public record LaneStages(List<List<LaneProgram.LaneInstruction>> loops, int scratch) {
    /** {@code bits} is the width of a vector. */
    public static LaneStages of(List<LaneProgram.LaneInstruction> code, int bits) {
        int[] stageOf = StagePlan.of(code, bits);
        List<Integer> passed = new ArrayList<>();
        List<StageCode> cut = IntStream.rangeClosed(
                        0, Arrays.stream(stageOf).max().orElseThrow())
                .mapToObj(each -> new StageCode(code, stageOf, each, passed))
                .toList();
        return new LaneStages(cut.stream().map(StageCode::finish).toList(), passed.size());
    }

    private static final class StageCode {
        private final List<LaneProgram.LaneInstruction> code;
        private final int[] stageOf;
        private final int stage;
        private final List<Integer> passed;
        private final List<LaneProgram.LaneInstruction> own = new ArrayList<>();
        private final List<LaneProgram.LaneInstruction> stores = new ArrayList<>();
        private final Map<Integer, Integer> places = new HashMap<>();

        StageCode(List<LaneProgram.LaneInstruction> code, int[] stageOf, int stage, List<Integer> passed) {
            this.code = code;
            this.stageOf = stageOf;
            this.stage = stage;
            this.passed = passed;
            IntStream.range(0, code.size())
                    .filter(place -> stageOf[place] == stage)
                    .forEach(this::bring);
        }

        /** Returns the instruction's place in this loop. */
        private int bring(int place) {
            Integer known = places.get(place);
            if (known != null) {
                return known;
            }
            LaneProgram.LaneInstruction instruction = code.get(place);
            if (stageOf[place] >= 0 && stageOf[place] < stage) {
                if (!passed.contains(place)) {
                    passed.add(place);
                }
                own.add(new LaneProgram.LaneInstruction(LaneOp.RECEIVE, List.of(), passed.indexOf(place)));
            } else {
                List<Integer> operands =
                        instruction.operands().stream().map(this::bring).toList();
                (instruction.op() == LaneOp.STORE ? stores : own)
                        .add(new LaneProgram.LaneInstruction(instruction.op(), operands, instruction.index()));
            }
            places.put(place, own.size() - 1);
            return own.size() - 1;
        }

        /** Call it once every stage has said what it receives. */
        List<LaneProgram.LaneInstruction> finish() {
            Stream<LaneProgram.LaneInstruction> sends = IntStream.range(0, passed.size())
                    .filter(slot -> stageOf[passed.get(slot)] == stage)
                    .mapToObj(slot ->
                            new LaneProgram.LaneInstruction(LaneOp.SEND, List.of(bring(passed.get(slot))), slot));
            return Stream.of(own.stream(), sends, stores.stream())
                    .flatMap(part -> part)
                    .toList();
        }
    }
}
