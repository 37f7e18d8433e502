package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.CoreOptions;
import dev.bitspike.internal.cli.options.DirectedOptions;
import dev.bitspike.internal.cli.options.ExpectOption;
import dev.bitspike.internal.cli.options.ExplainOption;
import dev.bitspike.internal.cli.options.GateOptions;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.SelectionOptions;
import dev.bitspike.internal.cli.options.TargetOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.expected.Expectation;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.signoff.SignoffReport;
import dev.bitspike.internal.search.SplitCost;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.RunExport;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "signoff",
        description = "The main job: compare with float, export vectors and a testbench, and profile, in one pass.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike signoff example:network --out signoff && make -C signoff/vectors",
            "  bitspike signoff network.net --input input=events.csv --out signoff --min-f1 0.95",
            "  bitspike signoff graph.nir --from snntorch --input test.npy --expect output.npy --out signoff"
        })
final class SignoffCommand implements Job {
    @Parameters(paramLabel = "MODEL", description = Main.MODEL)
    String model;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for the report, the vectors and the results.")
    Path out;

    @Mixin
    RunOptions options;

    @Mixin
    GateOptions gates;

    @Mixin
    ExpectOption expect;

    @Mixin
    ExplainOption explain;

    @Mixin
    DirectedOptions directed;

    @Mixin
    SelectionOptions selection;

    @Mixin
    CoreOptions core;

    @Mixin
    TargetOptions targets;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Target target = targets.take(options, outputs);
        Run given = options.load(model, terminal, outputs);
        CompareOptions how = gates.options(given, options, explain.effort, outputs);
        Optional<RunPrefix> covered = explain.coverage(given, how);
        Folder folder = outputs.folder(out);
        OutputStream page = folder.open(SignoffReport.PAGE);
        Optional<Expectation> expected = expect.check(given, how, options, terminal, outputs);
        Quantized quantized = RunOptions.quantized(given, terminal);
        Run run = quantized.integer();
        if (!quantized.isAsGiven()) {
            QuantizeCommand.write(
                    quantized,
                    run.network().with(run.network().settings().withSteps(run.steps())),
                    folder.sub("quantized"));
        }
        RunExport export = new RunExport(
                run,
                selection.of(run, options.recorded(run.network())),
                directed.beside(),
                folder.sub(SignoffReport.VECTORS),
                vectors -> core.open(run, target, vectors));
        Profiler profiler = new Profiler(run, target);
        // The export must see the samples in order, so where they can be shared it takes a run of its own, beside the
        // other work.
        boolean apart = profiler.sharesSamples();
        FutureTask<ExportResult> exported = new FutureTask<>(apart ? export::runAlone : export::finish);
        if (apart) {
            Parallel.start(exported);
        }
        CompareReport compared;
        Optional<SplitCost> split;
        try {
            Comparison comparison = Comparer.compare(
                    quantized,
                    how,
                    apart
                            ? new Comparer.Observers(List.of(), List.of(), profiler)
                            : new Comparer.Observers(List.of(export, profiler), List.of()),
                    terminal.share("Signing off"));
            compared = CompareReport.of(
                    comparison,
                    Judgement.ofSignoff(comparison, gates.gates(), expected),
                    covered,
                    terminal.share("Explaining"));
            split = how.effort() == CompareOptions.Effort.NONE
                    ? Optional.empty()
                    : SplitCost.of(quantized, how, target);
        } catch (RuntimeException | Error failure) {
            // The staged folder is about to be removed, so nothing may still write to it.
            export.abandon();
            if (apart) {
                Parallel.awaitEnd(exported);
            }
            throw failure;
        }
        SignoffReport report = new SignoffReport(compared, Parallel.result(exported), profiler.result(), split);
        try (ByteWriter html = new ByteWriter(page)) {
            html.text(report.html());
        }
        folder.write(SignoffReport.SUMMARY, report.text(Path.of("")));
        folder.write(SignoffReport.RESULT, Json.document(report::json));
        return new Outcome(report.compared().passed() ? DONE : FAILED, report.text(out), report::json);
    }
}
