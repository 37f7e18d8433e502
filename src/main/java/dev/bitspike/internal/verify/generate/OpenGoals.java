package dev.bitspike.internal.verify.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The bins or the mutants that no row has met yet. The rows of a run differ in few terms, so a goal is looked at again only when one of its own does. */
final class OpenGoals<T> {
    private final List<T> goals;
    private final int[][] reads;

    /** Whether the goal's own terms ruled it out in the last row. */
    private final boolean[] quiet;

    OpenGoals(List<T> all, Function<T, IntStream> slots) {
        goals = new ArrayList<>(all);
        reads = all.stream().map(slots).map(IntStream::toArray).toArray(int[][]::new);
        quiet = new boolean[reads.length];
    }

    /** It shrinks as rows are added. */
    List<T> list() {
        return goals;
    }

    /** Returns whether any goal was met. {@code occurs} must depend on nothing but the goal's own slots. */
    boolean removeMet(boolean[] changed, Predicate<T> occurs, Predicate<T> shows) {
        int count = goals.size();
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (!quiet[i] || anyOf(reads[i], changed)) {
                quiet[i] = !occurs.test(goals.get(i));
                if (!quiet[i] && shows.test(goals.get(i))) {
                    continue;
                }
            }
            if (kept < i) {
                goals.set(kept, goals.get(i));
                reads[kept] = reads[i];
                quiet[kept] = quiet[i];
            }
            kept++;
        }
        goals.subList(kept, count).clear();
        return kept < count;
    }

    private static boolean anyOf(int[] slots, boolean[] changed) {
        for (int slot : slots) {
            if (changed[slot]) {
                return true;
            }
        }
        return false;
    }
}
