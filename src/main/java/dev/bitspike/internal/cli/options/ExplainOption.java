package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The options that say how much of a run is explained. */
public final class ExplainOption {
    @Option(
            names = "--explain",
            paramLabel = "EFFORT",
            description =
                    "How much of the run the causes, bounds and ranges cover: none, auto (about 2 million updates; the default) or all.")
    public CompareOptions.Effort effort = CompareOptions.Effort.AUTO;

    @Option(
            names = "--explain-steps",
            paramLabel = "N",
            description = "Explain the first N steps, counted across whole samples. The last one given counts.")
    List<Integer> steps = new ArrayList<>();

    public Optional<RunPrefix> coverage(Run run, CompareOptions options) {
        if (!steps.isEmpty() && options.effort() == CompareOptions.Effort.NONE) {
            throw new BadInput("--explain-steps has no meaning with --explain none. Remove one of them.");
        }
        return steps.stream()
                .reduce((earlier, later) -> later)
                .map(count -> RunPrefix.first(run, RunOptions.within("--explain-steps", count, Integer.MAX_VALUE)));
    }
}
