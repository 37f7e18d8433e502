package dev.bitspike.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.DeviceStream;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point of the command line. */
public final class Main {
    static final String MODEL = "A YAML, JSON, .nir or .net file, or example:NAME.";

    private Main() {}

    public static void main(String[] args) {

        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        VectorModule.loadIfAsked();
        System.exit(execute(
                new Terminal(DeviceStream.standardOutput(), err, Boolean.getBoolean("bitspike.terminal")), args));
    }

    /** Runs one command line and returns its exit status. */
    static int execute(Terminal terminal, String... args) {
        try {
            if (args.length == 1 && List.of("--version", "-V").contains(args[0])) {
                terminal.print("bitspike " + TextFile.resource("version.txt") + "\n");
                return Job.DONE;
            }
            return parseAndRun(terminal, args.length == 0 ? new String[] {"--help"} : args);
        } catch (CommandLine.ParameterException e) {
            List<String> near = e instanceof CommandLine.UnmatchedArgumentException unmatched
                    ? unmatched.getSuggestions()
                    : List.of();
            terminal.error(
                    e.getMessage() + ". " + (near.isEmpty() ? "" : "Did you mean " + String.join(" or ", near) + "? ")
                            + "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Job.BAD_INPUT;
        } catch (BadInput refused) {
            terminal.error(String.valueOf(refused.getMessage()));
            return Job.BAD_INPUT;
        } catch (InvalidPathException e) {
            terminal.error(Names.quote(e.getInput()) + " is not a file name here (" + e.getReason()
                    + "). Rename it, or run in a UTF-8 locale.");
            return Job.BAD_INPUT;
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof DeviceStream.ReaderGone) {
                return Job.DONE;
            }
            terminal.error(requireNonNull(e.getCause()).getMessage()
                    + ". Nothing was written, and earlier results are as they were.");
            return Job.BROKEN;
        } catch (OutOfMemoryError e) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            terminal.error("the Java heap of " + Decimals.grouped(megabytes)
                    + " MB is too small for this job. Raise it: BITSPIKE_OPTS=-Xmx" + 3 * megabytes + "m");
            return Job.BROKEN;
        } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
            // This is how Java reports a read past the end of a mapped file.
            if (e instanceof InternalError && String.valueOf(e.getMessage()).contains("unsafe memory access")) {
                terminal.error("an input file was cut short while it was read. Run again once it is complete.");
                return Job.BAD_INPUT;
            }
            terminal.error("internal error: " + e + (e.getStackTrace().length > 0 ? " in " + e.getStackTrace()[0] : "")
                    + ". This is a bug in Bitspike; please report it with the command.");
            return Job.BROKEN;
        }
    }

    private static int parseAndRun(Terminal terminal, String[] args) {
        if (args[0].equals("help")) {
            return parseAndRun(terminal, args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"});
        }

        CommandLine.ParseResult parsed = commandLine(args[0].startsWith("-") ? Commands.NAMES : List.of(args[0]))
                .parseArgs(args);
        CommandLine.ParseResult command = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        if (command.isUsageHelpRequested() || !(command.commandSpec().userObject() instanceof Job job)) {
            boolean colour = Boolean.getBoolean("bitspike.colour")
                    && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
            terminal.print(command.commandSpec()
                    .commandLine()
                    .getUsageMessage(colour ? CommandLine.Help.Ansi.ON : CommandLine.Help.Ansi.OFF));
            return Job.DONE;
        }
        String json = command.matchedOptionValue(JsonOption.NAME, "");
        try (Outputs outputs = new Outputs()) {
            if (job.hasVerdict() || !json.isEmpty()) {
                outputs.requireFinish();
            }
            Job.Outcome outcome = job.run(terminal, outputs);
            if (!json.isEmpty() && !json.equals("-")) {
                outputs.write(Path.of(json), Json.document(outcome.json()));
            }
            String text = json.equals("-") ? Json.document(outcome.json()) : outcome.text();
            outputs.commit().forEach(terminal::note);
            try {
                terminal.print(text);
            } catch (UncheckedIOException e) {
                terminal.error(requireNonNull(e.getCause()).getMessage()
                        + ". The result was not printed in full; any files were written.");
                return Job.BROKEN;
            }
            return outcome.status();
        }
    }

    static CommandLine commandLine(List<String> names) {
        CommandSpec root = withHelp(CommandSpec.create().name("bitspike"));
        root.addOption(CommandLine.Model.OptionSpec.builder("-V", "--version")
                .description("Show the version.")
                .build());
        root.usageMessage()
                .description(
                        "A bit-accurate, Loihi-style integer neuron core beside a float reference: test vectors for HDL, quantization error, and costs.")
                .synopsisSubcommandLabel("COMMAND")
                .footerHeading("%nStart with:%n")
                .footer(
                        "  bitspike verify --rule neuron.yaml lif.v --top lif",
                        "  bitspike signoff example:network --out signoff",
                        "",
                        "Exit status: 0 done, 1 a mismatch or a failed gate, 2 bad input, 3 anything else.");
        for (String name : names) {
            root.addSubcommand(name, withHelp(CommandSpec.forAnnotatedObject(Commands.create(name))));
        }
        return new CommandLine(root).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    private static CommandSpec withHelp(CommandSpec command) {
        command.usageMessage().sortOptions(false).abbreviateSynopsis(true).width(100);
        return command.addOption(CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }
}
