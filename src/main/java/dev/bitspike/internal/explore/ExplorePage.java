package dev.bitspike.internal.explore;

import dev.bitspike.internal.support.Decimals;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One kind of page, with the requests that it makes. */
sealed interface ExplorePage permits PhysicalPage, RulePage {
    /** The name of its HTML file. */
    String html();

    /** Those beside the common script, in their order. */
    List<String> scripts();

    /** Empty for a path that it does not have. */
    Optional<Reply> answer(String path, Map<String, String> query);

    /** Runs some views and drops them, so that the first drag meets compiled code. */
    default void warmUp() {}

    /** The step that a request asks for, of so many. */
    static int step(Map<String, String> query, int steps) {
        double step = Decimals.parse(query.getOrDefault("step", "").strip());
        if (!Decimals.isWhole(step) || step < 0 || step >= steps) {
            throw new FieldError("step", "Use a whole number from 0 to " + (steps - 1) + ".");
        }
        return (int) step;
    }
}
