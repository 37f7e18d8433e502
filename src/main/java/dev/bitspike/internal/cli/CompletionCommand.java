package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.Outputs;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footerHeading = "%nExamples:%n",
        footer = "  source <(bitspike completion)")
final class CompletionCommand implements Job {
    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        return Outcome.done(picocli.AutoComplete.bash("bitspike", Main.commandLine(Commands.NAMES)), json -> {});
    }
}
