package dev.bitspike.internal.cli;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.PortOptions;
import dev.bitspike.internal.cli.options.RuleOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.report.check.AmendmentText;
import dev.bitspike.internal.report.check.CheckReport;
import dev.bitspike.internal.report.check.HypothesisText;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.settings.DeviceCheck;
import dev.bitspike.internal.verify.settings.RunCheck;
import dev.bitspike.internal.verify.settings.SettingSearch;
import dev.bitspike.internal.verify.settings.VectorSearch;
import dev.bitspike.internal.verify.trace.CsvTrace;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.trace.RuleDiagnosis;
import dev.bitspike.internal.verify.trace.VcdTrace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = "Hold a device's trace, spikes or answers against a model or a rule, and say why they differ.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike check model.yaml --input in=events.csv --against device.csv --diagnose",
            "  bitspike check --rule neuron.yaml --against trace.csv --diagnose",
            "  bitspike check --vectors answers.csv --arithmetic loihi --diagnose"
        })
final class CheckCommand implements Job {
    @Parameters(paramLabel = "MODEL", arity = "0..1", description = Main.MODEL)
    @Nullable
    String model;

    @Option(
            names = "--against",
            paramLabel = "FILE",
            description =
                    "The device's trace or spike list for MODEL, or with --rule one neuron's inputs and outputs as a table or a VCD.")
    @Nullable
    Path against;

    @Mixin
    RuleOption rule;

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

    @Mixin
    PortOptions ports;

    @Option(
            names = "--valid",
            paramLabel = "SIGNAL=LEVEL",
            description = "In a VCD, count only the clock edges at which this holds.")
    String valid = "";

    @Option(
            names = "--scope",
            paramLabel = "PATH",
            description = "In a VCD, the device's scope, such as tb.dut. Default: all scopes, which must agree.")
    String scope = "";

    @Option(names = "--diagnose", description = "Search for the fewest changes that explain every row.")
    boolean diagnose;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Spec
    CommandSpec spec;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Optional<RuleCheck> ofRule = ruleCheck(outputs);
        if (ofRule.isPresent()) {
            CheckResult result = ofRule.get().result();
            return outcome(new CheckReport<>(
                    result,
                    ofRule.filter(check -> diagnose && !result.match()).map(RuleDiagnosis::of),
                    new AmendmentText()));
        }
        DeviceCheck subject = subject(terminal, outputs);
        CheckResult result = subject.result();
        return outcome(new CheckReport<>(
                result,
                diagnose && !result.match()
                        ? Optional.of(SettingSearch.of(
                                subject,
                                options.execution().threads(),
                                (changes, done, total) -> terminal.progress(
                                        "Trying " + Decimals.counted(changes, "change"), done, total)))
                        : Optional.empty(),
                new HypothesisText()));
    }

    private static Outcome outcome(CheckReport<?> report) {
        return new Outcome(report.result().match() ? DONE : FAILED, report.text(), report::json);
    }

    /** For {@code --rule}, and for vectors of the extension, which are checked by its built-in rule. */
    private Optional<RuleCheck> ruleCheck(Outputs outputs) {
        Path file = against != null ? against : vectors;
        boolean waves = file != null && VcdTrace.isVcd(file);
        if (waves && (against == null || !rule.isGiven())) {
            throw new BadInput(
                    file
                            + ": a VCD is checked against a rule. Give --rule RULE --against FILE; 'bitspike rule loihi' writes the built-in neuron's.");
        }
        for (String option : waves
                ? List.of("--hex", "--ignore")
                : Stream.concat(PortOptions.NAMES.stream(), Stream.of("--valid", "--scope"))
                        .toList()) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw new BadInput(
                        option + (waves ? " is for a table, not a VCD." : " is for a file that ends in .vcd.")
                                + " Remove it.");
            }
        }
        if (rule.isGiven()) {
            if (model != null || file == null || (against != null && vectors != null)) {
                throw new BadInput(
                        "check --rule takes either --against FILE or --vectors FILE, and no MODEL. See 'bitspike check --help'.");
            }
            rule.refuseBeside(spec.commandLine().getParseResult(), "--arithmetic", "--set", "--partial");
            options.refuseThoseOfARun("check --rule");
            Netlist netlist = rule.open(outputs);
            DeviceFile device = device(file, outputs);
            return Optional.of(new RuleCheck(
                    netlist,
                    waves
                            ? new VcdTrace(file, netlist, ports.choices(List.of(), List.of()), valid, scope)
                            : new CsvTrace(device, netlist, vectors != null)));
        }
        int channels = vectors == null || model != null || against != null
                ? 0
                : (int) CsvTrace.header(device(vectors, outputs)).stream()
                        .filter(column -> column.matches("c\\d+_kind"))
                        .count();
        if (channels == 0 || file == null) {
            return Optional.empty();
        }
        options.refuseThoseOfARun("check --vectors");
        Netlist netlist =
                LoihiRule.of(vectorArithmetic(outputs), Limits.require("channels", channels, Limits.CHANNELS));
        return Optional.of(new RuleCheck(netlist, new CsvTrace(device(file, outputs), netlist, true)));
    }

    private Arithmetic vectorArithmetic(Outputs outputs) {
        return options.arithmetic(Objects.requireNonNullElse(arithmetic, "loihi"), outputs);
    }

    private DeviceCheck subject(Terminal terminal, Outputs outputs) {
        if (vectors != null && model == null && against == null) {
            options.refuseThoseOfARun("check --vectors");
            return new VectorSearch(device(vectors, outputs), vectorArithmetic(outputs));
        }
        if (model == null || against == null || vectors != null) {
            throw new BadInput(
                    "check needs either MODEL or --rule with --against FILE, or --vectors FILE. See 'bitspike check --help'.");
        }
        if (arithmetic != null) {
            throw new BadInput("--arithmetic " + Names.quote(arithmetic)
                    + " goes with --vectors; a model has its own. Change that with --set arithmetic.KEY=VALUE.");
        }
        DeviceFile device = device(against, outputs);
        Run run = RunOptions.quantized(options.load(model, terminal, outputs), terminal)
                .integer();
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
