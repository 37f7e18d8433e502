package dev.bitspike.internal.cli.options;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --json} option. {@link Main} finds it on the command and does the writing. */
public final class JsonOption {
    public static final String NAME = "--json";

    @Option(names = NAME, paramLabel = "FILE", description = "Write the result for programs; - is standard output.")
    @Nullable
    String file;
}
