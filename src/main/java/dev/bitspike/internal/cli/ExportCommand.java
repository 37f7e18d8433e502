package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.CoreOptions;
import dev.bitspike.internal.cli.options.DirectedOptions;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RuleOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.SelectionOptions;
import dev.bitspike.internal.cli.options.SequenceOptions;
import dev.bitspike.internal.cli.options.TargetOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.report.export.ExportReport;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.RunExport;
import dev.bitspike.internal.verify.export.SequenceExport;
import dev.bitspike.internal.verify.export.UnitExport;
import dev.bitspike.internal.verify.export.UnitRequest;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description = "Write test vectors with reference RTL and self-checking benches.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike export example:network --out vectors && make -C vectors",
            "  bitspike export model.yaml --out vectors --record out --step-range 0:99 --max-rows all",
            "  bitspike export --unit --out unit --arithmetic lava --count 100000",
            "  bitspike export --sequence --rule neuron.yaml --observe spike --out sequence",
            "  bitspike export --unit --out unit --set arithmetic.v_bits=16 --fix reset=value --fix v_min"
        })
final class ExportCommand implements Job {
    private static final List<String> SHARED = List.of(
            "--unit",
            "--sequence",
            "--out",
            "--fix",
            "--aligned-acc",
            "--set",
            "--threads",
            "--kernel",
            JsonOption.NAME);

    /** The options of the forms that run no model. */
    private static final List<String> WITHOUT_MODEL = List.of(RuleOption.NAME, "--arithmetic", "--seed", "--channels");

    private static final int MOST_RANDOM_ROWS = 2_000_000_000;

    @Parameters(paramLabel = "MODEL", arity = "0..1", description = Main.MODEL)
    @Nullable
    String model;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder to write.")
    Path out;

    @Option(names = "--unit", description = "Directed vectors for one neuron update, in place of a model's run.")
    boolean unit;

    @Option(names = "--sequence", description = "Stimulus from reset, for a device that keeps its own state.")
    boolean sequence;

    @Mixin
    RuleOption rule;

    @Option(
            names = "--arithmetic",
            paramLabel = "NAME|FILE",
            description = "With --unit or --sequence: loihi (the default), lava, or a file of settings.")
    String arithmetic = "loihi";

    @Option(names = "--count", paramLabel = "N", description = "With --unit: add N weighted random rows.")
    int count;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of those rows, or of a sequence. Default: 0.")
    long seed;

    @Option(
            names = "--channels",
            paramLabel = "N",
            description = "With --unit or --sequence: test the extension datapath, with N channels.")
    @Nullable
    Integer channels;

    @Mixin
    SequenceOptions fromReset;

    @Mixin
    DirectedOptions directed;

    @Mixin
    SelectionOptions selection;

    @Mixin
    CoreOptions core;

    @Mixin
    TargetOptions target;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Spec
    CommandSpec spec;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        String form = unit ? "--unit" : sequence ? "--sequence" : "";
        if (unit && sequence) {
            throw new BadInput(
                    "--unit and --sequence write different sets. Give one, and export the other to another folder.");
        }
        if (form.isEmpty() == (model == null)) {
            throw new BadInput(
                    model != null
                            ? form + " takes no model. For a model's arithmetic, give the model's file to --arithmetic."
                            : "nothing says what to export. Give a MODEL, or --unit or --sequence.");
        }
        for (CommandLine.Model.OptionSpec option :
                spec.commandLine().getParseResult().matchedOptions()) {
            String name = option.longestName();
            String belongs = SHARED.contains(name)
                    ? form
                    : name.equals("--count")
                            ? "--unit"
                            : SequenceOptions.NAMES.contains(name)
                                    ? "--sequence"
                                    : !WITHOUT_MODEL.contains(name) ? "" : sequence ? form : "--unit";
            if (!belongs.equals(form)) {
                throw new BadInput(name
                        + (belongs.isEmpty()
                                ? " is for a model's run. Remove it, or give a MODEL in place of " + form + "."
                                : " is for " + belongs + ". Remove it"
                                        + (model == null ? "." : "; to change a model, use --set.")));
            }
        }
        return model == null ? exportNeuron(outputs) : exportRun(model, terminal, outputs);
    }

    private Outcome exportNeuron(Outputs outputs) {
        rule.refuseBeside(spec.commandLine().getParseResult(), "--arithmetic", "--channels", "--set");
        UnitRequest request =
                directed.request(count == 0 ? 0 : RunOptions.within("--count", count, MOST_RANDOM_ROWS), seed);
        ExportResult.Subject subject = rule.isGiven()
                ? new ExportResult.OfRule(rule.open(outputs))
                : new ExportResult.OfArithmetic(
                        options.arithmetic(arithmetic, outputs),
                        channels == null ? 0 : RunOptions.within("--channels", channels, Limits.CHANNELS));
        ExportResult exported = unit
                ? UnitExport.write(
                        subject,
                        request,
                        outputs.folder(out),
                        options.execution().threads())
                : SequenceExport.write(subject, request, fromReset.observed, fromReset.rows(), outputs.folder(out));
        return Outcome.done(ExportReport.text(exported, out.toString()), members -> {
            subject.json(members.put("format", 1));
            ExportReport.json(members, exported);
        });
    }

    private Outcome exportRun(String source, Terminal terminal, Outputs outputs) {
        Target hardware = target.take(options, outputs);
        Quantized quantized = RunOptions.quantized(options.load(source, terminal, outputs), terminal);
        Run run = quantized.integer();
        RunExport export = new RunExport(
                run,
                selection.of(run, options.recorded(run.network())),
                directed.beside(),
                outputs.folder(out),
                folder -> core.open(run, hardware, folder));
        Totals totals = Runner.run(run, Engine.FIXED, List.of(export, terminal.progress("Exporting")));
        ExportResult exported = export.finish();
        return Outcome.done(RunReport.heading(run, totals) + ExportReport.text(exported, out.toString()), members -> {
            RunReport.heading(members, run, totals);
            ExportReport.json(members, exported);
        });
    }
}
