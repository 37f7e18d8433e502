package dev.bitspike.internal.cli;

import dev.bitspike.internal.compare.CompareOptions;
import picocli.CommandLine.Option;

/** The {@code --explain} option. */
final class ExplainOption {
    @Option(
            names = "--explain",
            paramLabel = "EFFORT",
            description =
                    "How much of the run the causes, bounds and ranges cover: none, auto (about 2 million updates; the default) or all.")
    CompareOptions.Effort effort = CompareOptions.Effort.AUTO;
}
