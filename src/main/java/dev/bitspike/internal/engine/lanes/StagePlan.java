package dev.bitspike.internal.engine.lanes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Chooses the order of a program's operations, and where it is cut into loops. Each value that crosses a cut costs a store and a load, so
 * the cuts go where the fewest are alive.
 */
final class StagePlan {
    /**
     * How large a loop may be.
     *
     * @param operations the compiler handles so many quickly and whole, and keeps their values in registers
     * @param chain a processor overlaps a loop's turns only if no chain of results in it is longer than about this
     */
    private record LoopSize(int operations, int chain) {
        /** AVX2 has 16 registers, where AVX-512 and NEON have 32. */
        static LoopSize at(int bits) {
            return bits == 256 ? new LoopSize(24, 10) : new LoopSize(40, 14);
        }
    }

    /** What one more loop costs, in values that cross a cut. */
    private static final int LOOP_COST = 2;

    private final List<LaneProgram.LaneInstruction> code;

    /** By place: the operations whose results it needs. */
    private final int[][] reads;

    /** By place: how many of its readers are not yet in the order. */
    private final int[] unread;

    private final int[] depth;
    private final int[] order;

    /** By place: its index in the order, or -1. */
    private final int[] position;

    private int count;

    private StagePlan(List<LaneProgram.LaneInstruction> code) {
        this.code = code;
        reads = new int[code.size()][];
        depth = new int[code.size()];
        unread = new int[code.size()];
        order = new int[code.size()];
        position = new int[code.size()];
        Arrays.fill(position, -1);
        for (int place = 0; place < code.size(); place++) {
            BitSet read = new BitSet();
            forEachSource(place, source -> read.set(source, !isRepeated(source)));
            reads[place] = read.stream().toArray();
            for (int source : reads[place]) {
                depth[place] = Math.max(depth[place], depth[source] + 1);
                unread[source] += isRepeated(place) ? 0 : 1;
            }
        }
        for (int place = 0; place < code.size(); place++) {
            if (code.get(place).op().isOutput()) {
                visit(place);
            }
        }
    }

    /** By place, the index of its loop; -1 for what each loop that needs it works out afresh. */
    static int[] of(List<LaneProgram.LaneInstruction> code, int bits) {
        StagePlan plan = new StagePlan(code);
        int[] stages = plan.cut(LoopSize.at(bits));
        boolean moved = true;
        while (moved) {
            moved = plan.delayStores(stages);
        }
        return stages;
    }

    /** Masks are among these, since no array holds one. */
    private boolean isRepeated(int place) {
        return code.get(place).operands().isEmpty() || code.get(place).op().isComparison();
    }

    /** The operands, with those of a mask in its place. */
    private void forEachSource(int place, IntConsumer action) {
        for (int operand : code.get(place).operands()) {
            if (code.get(operand).op().isComparison()) {
                forEachSource(operand, action);
            } else {
                action.accept(operand);
            }
        }
    }

    /** The operand with the longest chain goes first, so that the others need not be kept while it is worked out. */
    private void visit(int place) {
        while (position[place] < 0) {
            int next = -1;
            for (int source : reads[place]) {
                next = position[source] < 0 && (next < 0 || depth[source] > depth[next]) ? source : next;
            }
            if (next >= 0) {
                visit(next);
            } else {
                append(place);
            }
        }
    }

    /** An operation that is the last to read a result follows as soon as it can, since it keeps no more values alive. */
    private void append(int place) {
        position[place] = count;
        order[count++] = place;
        for (int source : reads[place]) {
            unread[source]--;
        }
        for (int next = 0; next < code.size(); next++) {
            if (position[next] < 0 && !isRepeated(next) && isLastReader(next)) {
                append(next);
            }
        }
    }

    private boolean isLastReader(int place) {
        boolean isLast = false;
        for (int source : reads[place]) {
            if (position[source] < 0) {
                return false;
            }
            isLast |= unread[source] == 1;
        }
        return isLast;
    }

    /** For each index in the order, how many earlier results are still to be read. */
    private int[] alive() {
        int[] alive = new int[count + 1];
        int[] countedTo = position.clone();
        for (int index = 0; index < count; index++) {
            for (int source : reads[order[index]]) {
                while (countedTo[source] < index) {
                    alive[++countedTo[source]]++;
                }
            }
        }
        return alive;
    }

    private int[] cut(LoopSize most) {
        int[] alive = alive();
        // For each index, the least cost of what comes from there on, and the end of the loop that then starts there.
        int[] cost = new int[count + 1];
        int[] end = new int[count + 1];
        int[] chain = new int[code.size()];
        for (int from = count - 1; from >= 0; from--) {
            cost[from] = Integer.MAX_VALUE;
            for (int last = from; last < Math.min(count, from + most.operations()); last++) {
                int place = order[last];
                chain[place] = 1;
                for (int source : reads[place]) {
                    chain[place] = Math.max(chain[place], position[source] < from ? 0 : chain[source] + 1);
                }
                if (chain[place] > most.chain()) {
                    break;
                }
                if (LOOP_COST + alive[last + 1] + cost[last + 1] < cost[from]) {
                    cost[from] = LOOP_COST + alive[last + 1] + cost[last + 1];
                    end[from] = last + 1;
                }
            }
        }
        int[] stages = position.clone();
        for (int from = 0, stage = 0; from < count; from = end[from], stage++) {
            for (int index = from; index < end[from]; index++) {
                stages[order[index]] = stage;
            }
        }
        return stages;
    }

    /** A store waits for the last loop that loads its array. Returns whether one moved, since it may then load later itself. */
    private boolean delayStores(int[] stages) {
        Map<Integer, Integer> lastLoad = new HashMap<>();
        for (int index = 0; index < count; index++) {
            int stage = stages[order[index]];
            forEachSource(order[index], source -> {
                if (code.get(source).op() == LaneOp.LOAD) {
                    lastLoad.merge(code.get(source).index(), stage, Math::max);
                }
            });
        }
        boolean moved = false;
        for (int place = 0; place < code.size(); place++) {
            int earliest = lastLoad.getOrDefault(code.get(place).index(), 0);
            if (code.get(place).op() == LaneOp.STORE && stages[place] < earliest) {
                stages[place] = earliest;
                moved = true;
            }
        }
        return moved;
    }
}
