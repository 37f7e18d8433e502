package dev.bitspike.internal.engine.lanes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A program's code cut into short loops that pass values on through scratch vectors. The compiler handles each quickly and whole, and
 * a processor overlaps its short turns, where one long loop would wait for its own results.
 *
 * @param scratch how many values are passed on
 */
public record LaneStages(List<List<LaneProgram.LaneInstruction>> loops, int scratch) {
    private static final int OPERATIONS_EACH = 40;

    public static LaneStages of(List<LaneProgram.LaneInstruction> code) {
        int[] stageOf = new int[code.size()];
        long total =
                code.stream().filter(instruction -> !isRepeated(instruction)).count();
        long share = 1 + total / (1 + total / OPERATIONS_EACH);
        int stage = 0;
        int operations = 0;
        for (int place = 0; place < code.size(); place++) {
            LaneProgram.LaneInstruction instruction = code.get(place);
            if (isRepeated(instruction)) {
                stageOf[place] = -1;
                continue;
            }
            // Stores come last, and stay in one loop so that none is before another loop's load of the same array.
            if (operations >= share && instruction.op() != LaneOp.STORE && instruction.op() != LaneOp.MARK) {
                stage++;
                operations = 0;
            }
            stageOf[place] = stage;
            operations++;
        }
        List<Integer> passed = new ArrayList<>();
        List<StageCode> cut = IntStream.rangeClosed(0, stage)
                .mapToObj(each -> new StageCode(code, stageOf, each, passed))
                .toList();
        return new LaneStages(cut.stream().map(StageCode::finish).toList(), passed.size());
    }

    /** What each loop that needs it works out afresh. Masks are among these, since no array holds one. */
    private static boolean isRepeated(LaneProgram.LaneInstruction instruction) {
        return instruction.operands().isEmpty() || instruction.op().isComparison();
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
