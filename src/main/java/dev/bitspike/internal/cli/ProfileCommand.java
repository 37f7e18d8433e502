package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.TargetOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.profile.PerfettoTrace;
import dev.bitspike.internal.report.profile.ProfileJson;
import dev.bitspike.internal.report.profile.ProfileReport;
import dev.bitspike.internal.report.profile.ProfileSection;
import dev.bitspike.internal.report.profile.StepCsv;
import dev.bitspike.internal.report.profile.StepWriter;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.search.SplitCost;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "profile",
        description = "Count a run's events, and price them in cycles, time and energy.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike profile example:network --set target.lanes=4 --html costs.html",
            "  bitspike profile example:network --target loihi-sanafe --csv steps.csv",
            "  bitspike profile --target catalyst-n1 --print-target > my-core.yaml"
        })
final class ProfileCommand implements Job {
    @Parameters(paramLabel = "MODEL", arity = "0..1", description = Main.MODEL)
    @Nullable
    String model;

    @Option(names = "--print-target", description = "Print the target's table, to copy and edit, and stop.")
    boolean printTarget;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write the counts and costs of every step.")
    @Nullable
    Path csv;

    @Option(
            names = "--core-csv",
            paramLabel = "FILE",
            description = "For a mesh, write the time and energy of every core in every step.")
    @Nullable
    Path coreCsv;

    @Option(names = "--perfetto", paramLabel = "FILE", description = "Write a trace for ui.perfetto.dev, as JSON.")
    @Nullable
    Path perfetto;

    @Option(names = "--html", paramLabel = "FILE", description = "Write an HTML page with charts.")
    @Nullable
    Path report;

    @Mixin
    TargetOptions targets;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        if (printTarget) {
            return printTarget();
        }
        if (model == null) {
            throw new BadInput("profile needs a MODEL. Name a file, or try example:network.");
        }
        Target target = targets.take(options, outputs);
        if (coreCsv != null && target.isClocked()) {
            throw new BadInput("--core-csv: the target " + Names.quote(target.name())
                    + " has one core. Use --csv, or a mesh such as --target loihi-sanafe.");
        }
        Quantized quantized = RunOptions.quantized(options.load(model, terminal, outputs), terminal);
        Run run = quantized.integer();
        Profiler profiler = new Profiler(run, target);
        List<StepWriter> writers = new ArrayList<>();
        if (csv != null) {
            writers.add(StepCsv.bySteps(outputs.file(csv), target, run.hasSamples()));
        }
        if (coreCsv != null) {
            writers.add(StepCsv.byCores(outputs.file(coreCsv), run.hasSamples()));
        }
        if (perfetto != null) {
            writers.add(new PerfettoTrace(outputs.file(perfetto), target, run.hasSamples()));
        }
        writers.forEach(profiler::onStep);
        Totals totals = profiler.run(terminal.progress("Profiling"));
        writers.forEach(StepWriter::close);
        Profile profile = profiler.result();
        String heading = RunReport.heading(run, totals);
        List<String> split = ProfileReport.split(
                SplitCost.of(
                        quantized, CompareOptions.defaults(quantized.reference().network()), target),
                run,
                target);
        if (report != null) {
            outputs.write(report, ProfileSection.page(heading, profile, split).html());
        }
        return Outcome.done(heading + ProfileReport.text(profile) + CompareReport.lines(split.stream()), out -> {
            RunReport.heading(out, run, totals);
            ProfileJson.members(out, profile);
        });
    }

    private Outcome printTarget() {
        if (model != null
                || !options.sets.isEmpty()
                || Stream.of(csv, coreCsv, perfetto, report).anyMatch(Objects::nonNull)) {
            throw new BadInput(
                    "--print-target prints a table as it is written, and runs nothing. Give it --target alone.");
        }
        String table = Targets.text(targets.name);
        return Outcome.done(table, out -> out.put("format", 1).put("table", table));
    }
}
