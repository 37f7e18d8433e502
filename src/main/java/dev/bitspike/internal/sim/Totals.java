package dev.bitspike.internal.sim;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.simd.Kernel;
import java.util.List;
import java.util.stream.IntStream;

/** What a run did, by population in the model's order, and the kernel that ran it. */
public record Totals(Engine engine, Kernel kernel, List<Activity> populations) {
    /**
     * The float engine has no overflows.
     *
     * @param surplus the spikes that were not a neuron's first in their step
     * @param mostAtOnce the most spikes of one neuron in one step; 0 for neurons that cannot fire several
     */
    public record Activity(
            String name, int size, long spikes, long surplus, long mostAtOnce, OverflowCounts overflows) {
        Activity plus(Activity other) {
            OverflowCounts both = new OverflowCounts();
            both.addAll(overflows);
            both.addAll(other.overflows);
            return new Activity(
                    name,
                    size,
                    spikes + other.spikes,
                    surplus + other.surplus,
                    Math.max(mostAtOnce, other.mostAtOnce),
                    both);
        }
    }

    public long spikes() {
        return populations.stream().mapToLong(Activity::spikes).sum();
    }

    public long overflows() {
        return populations.stream()
                .mapToLong(activity -> activity.overflows().total())
                .sum();
    }

    public Totals plus(Totals other) {
        return new Totals(
                engine,
                kernel,
                IntStream.range(0, populations.size())
                        .mapToObj(p -> populations.get(p).plus(other.populations.get(p)))
                        .toList());
    }

    /** Those of the arithmetic's words, which a setting can end, and not those of a rule. */
    public long overflowsOfWords() {
        return overflows()
                - populations.stream()
                        .mapToLong(each -> each.overflows().count(Fit.RULE))
                        .sum();
    }
}
