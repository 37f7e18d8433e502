package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.GateOptions;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.TableOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.io.modelfile.ModelWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.search.MinimizeReport;
import dev.bitspike.internal.search.Minimizer;
import dev.bitspike.internal.search.Minimum;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "minimize",
        description = "Find the smallest state, decay and weight widths that pass the gates; with none, --min-f1 0.95.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike minimize example:network --max-rate-error 2%% --no-overflow --out narrow",
            "  bitspike minimize graph.nir --dt 0.1ms --input input=test.npy --min-agreement 99%% --html bits.html"
        })
final class MinimizeCommand implements Job {
    private static final PassCriteria DEFAULT = new PassCriteria(
            OptionalDouble.empty(), OptionalDouble.of(0.95), OptionalDouble.empty(), OptionalDouble.empty(), false);

    @Parameters(paramLabel = "MODEL", description = Main.MODEL)
    String model;

    @Option(names = "--out", paramLabel = "DIR", description = "Write the answer as a register-level model.")
    @Nullable
    Path out;

    @Mixin
    TableOptions files;

    @Mixin
    GateOptions gates;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Run run = options.load(model, terminal, outputs);
        CompareOptions how = gates.options(run, options, CompareOptions.Effort.NONE, outputs);
        PassCriteria given = gates.gates();
        if (given.equals(new PassCriteria(
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                true))) {
            throw new BadInput(
                    "--no-overflow alone would pass a core that fires at the wrong times. Add a gate on its results, such as --min-f1 0.95.");
        }
        files.open(outputs);
        Optional<Folder> folder = Optional.ofNullable(out).map(outputs::folder);
        // The number of trials is not known ahead, so the share only nears the whole.
        Minimum minimum = Minimizer.minimize(
                run,
                how,
                given.isEmpty() ? DEFAULT : given,
                done -> terminal.progress("Searching, " + done + " tried,", done, done + 15L));
        MinimizeReport report = new MinimizeReport(minimum);
        String wrote = files.write(report::csv, report::page);
        if (minimum.answer().isPresent()) {
            Quantized answer = minimum.answer().get().confirmation().model();
            answer.warnings().forEach(terminal::note);
            Network network = answer.integer().network();
            folder.ifPresent(
                    into -> ModelWriter.write(network.with(network.settings().withSteps(run.steps())), into));
            wrote += out == null ? "" : "Wrote " + out.resolve(ModelWriter.FILE) + ".\n";
        }
        return new Outcome(minimum.answer().isPresent() ? DONE : FAILED, report.text() + wrote, report::json);
    }
}
