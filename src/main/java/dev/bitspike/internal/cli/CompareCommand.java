package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.ExpectOption;
import dev.bitspike.internal.cli.options.ExplainOption;
import dev.bitspike.internal.cli.options.GateOptions;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.compare.expected.Expectation;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.sim.Run;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = "Measure how far the integer core is from float, and say why.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike compare example:network --html report.html",
            "  bitspike compare model.yaml --max-rate-error 1%% --min-f1 0.95 --no-overflow",
            "  bitspike compare graph.nir --from snntorch --input test.npy --expect output.npy --labels labels.csv"
        })
final class CompareCommand implements Job {

    @Parameters(paramLabel = "MODEL", description = Main.MODEL)
    String model;

    @Option(names = "--html", paramLabel = "FILE", description = "Write the report as one offline page.")
    @Nullable
    Path html;

    @Option(
            names = "--lock-step",
            description = "Let float's spikes drive both engines, which leaves only the arithmetic's error.")
    boolean lockStep;

    @Mixin
    ExplainOption explain;

    @Mixin
    GateOptions gates;

    @Mixin
    ExpectOption expect;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Run run = options.load(model, terminal, outputs);
        CompareOptions how =
                gates.options(run, options, explain.effort, outputs).inLockStep(lockStep);
        Optional<RunPrefix> covered = explain.coverage(run, how);
        // Opened first, so that a place that cannot be written costs no run.
        Optional<OutputStream> page = Optional.ofNullable(html).map(outputs::file);
        Optional<Expectation> expected = expect.check(run, how, options, terminal, outputs);
        Quantized quantized = RunOptions.quantized(run, terminal);
        Comparison comparison = Comparer.compare(quantized, how, Comparer.Observers.NONE, terminal.share("Comparing"));
        CompareReport report = CompareReport.of(
                comparison, Judgement.of(comparison, gates.gates(), expected), covered, terminal.share("Explaining"));
        page.ifPresent(
                file -> report.page("Comparison of " + run.network().name()).write(file));
        return new Outcome(
                report.passed() ? DONE : FAILED,
                report.text() + (html == null ? "" : "\nReport: " + html + "\n"),
                out -> {
                    RunReport.heading(out, quantized.integer(), comparison.fixed());
                    report.json(out);
                });
    }
}
