package dev.bitspike.internal.explore;

import dev.bitspike.internal.support.Decimals;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One kind of page, with the requests that it makes. */
sealed interface ExplorePage permits PhysicalPage, RulePage {
    /** The name of its HTML file. */
    String html();

    /** The scripts that the page loads beside the common one, in their order. */
    List<String> scripts();

    /** Empty for a path that it does not have. */
    Optional<Reply> answer(String path, Map<String, String> query);

    /** Computes some views and discards them, so that the JIT has compiled the code before the user first drags a slider. */
    default void warmUp() {}

    /** The step that a request asks for, which must be below {@code steps}. */
    static int step(Map<String, String> query, int steps) {
        double step = Decimals.parse(query.getOrDefault("step", "").strip());
        if (!Decimals.isWhole(step) || step < 0 || step >= steps) {
            throw new FieldError("step", "Use a whole number from 0 to " + (steps - 1) + ".");
        }
        return (int) step;
    }
}
