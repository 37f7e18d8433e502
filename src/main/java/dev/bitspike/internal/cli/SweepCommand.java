package dev.bitspike.internal.cli;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.cli.options.GateOptions;
import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.TableOptions;
import dev.bitspike.internal.cli.options.TargetOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.report.search.SweepReport;
import dev.bitspike.internal.search.Sweep;
import dev.bitspike.internal.search.SweepAxis;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sweep",
        description = "Compare and price models over ranges of their values.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike sweep example:lif --vary arithmetic.decay_bits=8:16:2 --csv decay.csv",
            "  bitspike sweep example:clamp example:raised-threshold --current 0:600pA:20pA --html fi.html",
            "  bitspike sweep example:network --rescale --vary quantize.weight_bits=4:8 --vary target.lanes=1,4"
        })
final class SweepCommand implements Job {
    private static final String ARITHMETIC = "arithmetic.";

    @Parameters(paramLabel = "MODEL", arity = "1..*", description = Main.MODEL)
    List<String> models = new ArrayList<>();

    @Option(
            names = "--vary",
            paramLabel = "PATH=VALUES",
            description = "A path as for --set, with values A,B,C or a range FROM:TO:STEP. Several make a grid.")
    List<String> varied = new ArrayList<>();

    @Option(
            names = "--current",
            paramLabel = "VALUES",
            description = "Constant currents for every physical neuron: gives f-I and mean-V curves.")
    @Nullable
    String current;

    @Option(
            names = "--rescale",
            description =
                    "Recode a model's registers and weights for each point's arithmetic, in place of keeping the codes.")
    boolean rescale;

    @Mixin
    TableOptions files;

    @Mixin
    TargetOptions targets;

    @Mixin
    GateOptions gates;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        List<SweepAxis> axes = axes();
        PassCriteria limits = gates.gates();
        targets.take(options, outputs);
        // Loading each model as it stands says its notes once.
        for (String model : models) {
            warnOfKeptCodes(options.loadWithAnyLength(model, terminal, outputs).network(), axes, terminal);
        }
        List<ModelSource> sources =
                models.stream().map(model -> options.source(model, outputs)).toList();
        files.open(outputs);
        Set<String> notes = Collections.synchronizedSet(new TreeSet<>());
        Sweep sweep = Sweep.run(
                models,
                axes,
                limits,
                (model, values) -> setup(sources.get(model), values, notes::add, outputs),
                options.execution().threads(),
                terminal.share("Sweeping"));
        notes.forEach(terminal::note);
        SweepReport report = new SweepReport(sweep);
        return new Outcome(
                sweep.status() == Verdict.Status.FAIL ? FAILED : DONE,
                report.text() + files.write(report::csv, report::page),
                report::json);
    }

    private List<SweepAxis> axes() {
        List<SweepAxis> axes = new ArrayList<>();
        try {
            varied.forEach(text -> axes.add(SweepAxis.parse(text)));
        } catch (BadInput refused) {
            throw refused.at("--vary");
        }
        try {
            if (current != null) {
                SweepAxis currents = SweepAxis.of(SweepAxis.CURRENT, current);
                currents.values().forEach(Dimension.CURRENT::parse);
                axes.add(currents);
            }
        } catch (BadInput refused) {
            throw refused.at("--current");
        }
        if (axes.isEmpty()) {
            throw new BadInput(
                    "there is nothing to sweep. Add --vary PATH=VALUES, such as --vary arithmetic.decay_bits=8:16:2, or --current 0:600pA:20pA.");
        }
        requireDistinct("--vary", axes.stream().map(SweepAxis::path).toList());
        requireDistinct("MODEL", models);
        axes.forEach(axis -> requireDistinct(axis.path(), axis.values()));
        return axes;
    }

    private static void requireDistinct(String what, List<String> values) {
        Set<String> seen = new HashSet<>();
        for (String value : values) {
            if (!seen.add(value)) {
                throw new BadInput(what + ": " + Names.quote(value) + " is given twice. Give it once.");
            }
        }
    }

    private void warnOfKeptCodes(Network network, List<SweepAxis> axes, Terminal terminal) {
        Set<String> changeMeaning = Set.of(ARITHMETIC + Setting.DECAY_BITS.key(), ARITHMETIC + Setting.SHIFT.key());
        if (!rescale && network.isRegisterLevel()) {
            axes.stream()
                    .map(SweepAxis::path)
                    .filter(path -> changeMeaning.contains(path) || path.startsWith("quantize."))
                    .forEach(path -> terminal.note(network.name() + " keeps its codes, so " + path
                            + (changeMeaning.contains(path)
                                    ? " changes what they mean, in float too"
                                    : " changes nothing")
                            + ". Add --rescale to recode them at each point."));
        }
    }

    private Sweep.PointSetup setup(
            ModelSource source, List<Assignment> values, Consumer<String> notes, Outputs outputs) {
        // With --rescale the reference keeps its own arithmetic, and only the integer core takes the point's.
        Predicate<Assignment> ofCore = value -> rescale && value.path().startsWith(ARITHMETIC);
        Predicate<Assignment> isCurrent =
                value -> current != null && value.path().equals(SweepAxis.CURRENT);
        Network network = source.network(
                Stream.concat(
                                options.overrides().stream(),
                                values.stream()
                                        .filter(ofCore.or(isCurrent)
                                                .or(Targets::owns)
                                                .negate()))
                        .toList(),
                note -> {});
        Arithmetic arithmetic = network.arithmetic();
        for (Assignment value : values) {
            if (isCurrent.test(value)) {
                network = Sweep.withCurrent(network, Dimension.CURRENT.parse(value.value()));
            }
            if (ofCore.test(value)) {
                arithmetic = changed(arithmetic, value);
            }
        }
        Run run = options.run(network, notes);
        Arithmetic core = arithmetic;
        return new Sweep.PointSetup(
                run,
                each -> rescale
                        ? Quantizer.rescale(
                                each, core, each.network().settings().quantization())
                        : Quantizer.quantize(each),
                gates.options(run, options, CompareOptions.Effort.NONE, outputs),
                targets.with(values));
    }

    private static Arithmetic changed(Arithmetic arithmetic, Assignment value) {
        try {
            return arithmetic.with(
                    Names.parse(Setting.class, "setting", value.path().substring(ARITHMETIC.length())), value.value());
        } catch (BadInput refused) {
            throw refused.at("--vary " + value);
        }
    }
}
