package dev.bitspike.internal.cost.mesh;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.cost.target.Chip;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Where a model's neurons lie on a mesh. A core holds neurons of one population. */
public record Placement(Chip chip, List<Core> cores) {
    /**
     * One core's share.
     *
     * @param ranges pairs of a first neuron and one past the last
     * @param use how much of each limit it takes
     */
    public record Core(int population, int[] ranges, Map<Chip.Limit, Long> use) {
        public long use(Chip.Limit limit) {
            return requireNonNull(use.get(limit));
        }

        public int neurons() {
            return (int) use(Chip.Limit.NEURONS);
        }
    }

    /** A limit that single neurons of a population pass, so that no placement can meet it. */
    public record Failure(int population, Chip.Limit limit, int neurons, int worstNeuron, long needed) {}

    public int chips() {
        return chip.chipOf(cores.size() - 1) + 1;
    }

    public long use(Chip.Limit limit) {
        return cores.stream().mapToLong(core -> core.use(limit)).sum();
    }

    public List<Failure> failures() {
        List<Failure> failures = new ArrayList<>();
        for (Chip.Limit limit : Chip.Limit.values()) {
            cores.stream()
                    .filter(core -> core.use(limit) > chip.limit(limit))
                    .collect(Collectors.groupingBy(Core::population, TreeMap::new, Collectors.toList()))
                    .forEach((population, over) -> {
                        Core worst = Collections.max(over, Comparator.comparingLong(core -> core.use(limit)));
                        failures.add(new Failure(population, limit, over.size(), worst.ranges()[0], worst.use(limit)));
                    });
        }
        return failures;
    }
}
