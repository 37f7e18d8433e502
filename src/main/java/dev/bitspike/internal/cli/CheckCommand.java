package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.report.check.CheckReport;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.DeviceCheck;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.check.RunCheck;
import dev.bitspike.internal.verify.check.VectorCheck;
import dev.bitspike.internal.verify.check.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Hold a device's trace, spikes or answers against the integer core, and say why they differ.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike check model.yaml --input in=events.csv --against device.csv --diagnose",
            "  bitspike check --vectors answers.csv --arithmetic loihi --diagnose"
        })
final class CheckCommand implements Job {
    @Parameters(paramLabel = "MODEL", arity = "0..1", description = Main.MODEL)
    @Nullable
    String model;

    @Option(names = "--against", paramLabel = "FILE", description = "The device's trace or spike list for MODEL.")
    @Nullable
    Path against;

    @Option(names = "--partial", description = "Let the trace leave out rows. By default a missing row is a mismatch.")
    boolean partial;

    @Option(
            names = "--vectors",
            paramLabel = "FILE",
            description = "Unit vectors with the device's answers, in place of a model.")
    @Nullable
    Path vectors;

    @Option(
            names = "--arithmetic",
            paramLabel = "NAME|FILE",
            description = "The arithmetic of --vectors. Default: loihi.")
    @Nullable
    String arithmetic;

    @Option(
            names = "--hex",
            split = ",",
            paramLabel = "COLUMN",
            description = "The columns that are printed with %%h, or all.")
    List<String> hex = new ArrayList<>();

    @Option(
            names = "--ignore",
            split = ",",
            paramLabel = "COLUMN",
            description = "Columns of numbers that hold no signal, such as time.")
    List<String> ignored = new ArrayList<>();

    @Option(names = "--diagnose", description = "Search for the fewest changes that explain every row.")
    boolean diagnose;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        DeviceCheck subject = subject(terminal, outputs);
        Verdict verdict = subject.verdict();
        CheckReport report = new CheckReport(
                verdict,
                diagnose && !verdict.match()
                        ? Optional.of(Diagnosis.of(
                                subject,
                                options.execution().threads(),
                                (changes, done, total) -> terminal.progress(
                                        "Trying " + Decimals.counted(changes, "change"), done, total)))
                        : Optional.empty());
        return new Outcome(verdict.match() ? DONE : FAILED, report.text(), report::json);
    }

    private DeviceCheck subject(Terminal terminal, Outputs outputs) {
        if (vectors != null && model == null && against == null) {
            options.refuseThoseOfARun("check --vectors");
            return new VectorCheck(
                    device(vectors, outputs),
                    options.arithmetic(Objects.requireNonNullElse(arithmetic, "loihi"), outputs));
        }
        if (model == null || against == null || vectors != null) {
            throw new BadInput(
                    "check needs either MODEL with --against FILE, or --vectors FILE. See 'bitspike check --help'.");
        }
        if (arithmetic != null) {
            throw new BadInput("--arithmetic " + Names.quote(arithmetic)
                    + " goes with --vectors; a model has its own. Change that with --set arithmetic.KEY=VALUE.");
        }
        DeviceFile device = device(against, outputs);
        Run run = RunOptions.integer(options.load(model, terminal, outputs), terminal);
        return new RunCheck(
                run,
                device,
                new RunCheck.Demand(
                        options.recorded.isEmpty() ? new int[0] : options.recorded(run.network()),
                        partial,
                        options.steps != null
                                || run.network().settings().steps().isPresent()),
                terminal.progress("Checking"));
    }

    private DeviceFile device(Path path, Outputs outputs) {
        outputs.protect(path);
        return new DeviceFile(path, hex, ignored);
    }
}
