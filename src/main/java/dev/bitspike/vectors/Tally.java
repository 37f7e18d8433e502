package dev.bitspike.vectors;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which bins of a plan have been hit. */
final class Tally {
    private final List<CoverPoint> plan;
    private final List<BitSet> hit;
    private long rows;

    Tally(List<CoverPoint> plan) {
        this.plan = plan;
        hit = plan.stream().map(point -> new BitSet()).toList();
    }

    /** Returns whether the row hit a new bin. */
    boolean add(Wires row) {
        rows++;
        boolean isNew = false;
        for (int i = 0; i < plan.size(); i++) {
            int bin = plan.get(i).binOf().applyAsInt(row);
            if (bin >= 0 && !hit.get(i).get(bin)) {
                hit.get(i).set(bin);
                isNew = true;
            }
        }
        return isNew;
    }

    long rows() {
        return rows;
    }

    List<Strength.Score> scores() {
        Groups groups = new Groups();
        for (int i = 0; i < plan.size(); i++) {
            CoverPoint point = plan.get(i);
            for (int bin = 0; bin < point.bins().size(); bin++) {
                groups.add(point.group(), point.bins().get(bin), hit.get(i).get(bin));
            }
        }
        return groups.scores();
    }

    /** Gathers named goals into a score for each group, in the order of their first mention. */
    static final class Groups {
        private final Map<String, Integer> totals = new LinkedHashMap<>();
        private final Map<String, List<String>> missed = new HashMap<>();

        void add(String group, String name, boolean reached) {
            totals.merge(group, 1, Integer::sum);
            if (!reached) {
                missed.computeIfAbsent(group, key -> new ArrayList<>()).add(name);
            }
        }

        List<Strength.Score> scores() {
            return totals.entrySet().stream()
                    .map(group -> new Strength.Score(
                            group.getKey(),
                            group.getValue(),
                            List.copyOf(missed.getOrDefault(group.getKey(), List.of()))))
                    .toList();
        }
    }
}
