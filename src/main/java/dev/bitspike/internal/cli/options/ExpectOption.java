package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.compare.ArgmaxReadout;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.expected.Expectation;
import dev.bitspike.internal.compare.expected.ExpectedOutput;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.sim.Run;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that holds float to the framework's own output. */
public final class ExpectOption {
    @Option(
            names = "--expect",
            paramLabel = "FILE",
            description =
                    "What the framework gave for the same input, as .npy: samples x steps x outputs, or counts. Float must equal it.")
    @Nullable
    Path file;

    /** Runs float against the file, if one was given. The run must be the last that {@code options} loaded. */
    public Optional<Expectation> check(
            Run run, CompareOptions how, RunOptions options, Terminal terminal, Outputs outputs) {
        if (file == null) {
            return Optional.empty();
        }
        outputs.protect(file);
        int output = ArgmaxReadout.outputOf(run.lowered().network(), how);
        return Optional.of(Expectation.of(
                run,
                output,
                ExpectedOutput.read(file, run, output, ArgmaxReadout.canFire(run, output)),
                options.loaded(),
                options.overrides(),
                terminal.progress("Checking float")));
    }
}
