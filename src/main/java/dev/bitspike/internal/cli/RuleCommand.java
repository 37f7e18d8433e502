package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RuleOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.CEmitter;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.PythonEmitter;
import dev.bitspike.internal.hdl.emit.VerilogEmitter;
import dev.bitspike.internal.hdl.emit.VhdlEmitter;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.TermLabels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "rule",
        description = "List the built-in rules, or write a rule out: as a file, RTL or a golden model.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike rule",
            "  bitspike rule lif --out neuron.yaml",
            "  bitspike rule loihi --set arithmetic.v_bits=16",
            "  bitspike rule neuron.yaml --as verilog --out bitspike_rule.v"
        })
final class RuleCommand implements Job {
    enum RuleForm {
        YAML,
        WIDTHS,
        VERILOG,
        VHDL,
        PYTHON,
        C,
        DPI
    }

    @Parameters(
            paramLabel = "RULE",
            arity = "0..1",
            description = "A built-in rule's name, or a file. Without it, list the built-in rules.")
    @Nullable
    String name;

    @Option(
            names = "--as",
            paramLabel = "FORM",
            description = "yaml (the default), widths, verilog, vhdl, python, c, or dpi for the import of the C.")
    RuleForm form = RuleForm.YAML;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write it to a file. An edited rule file is never replaced.")
    @Nullable
    Path out;

    @Option(
            names = "--arithmetic",
            paramLabel = "NAME|FILE",
            description = "For loihi, lava and extension: the settings to write it for.")
    @Nullable
    String arithmetic;

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Change one of those settings, as in arithmetic.v_bits=16.")
    List<String> sets = new ArrayList<>();

    @Option(names = "--channels", paramLabel = "N", description = "For extension: its channels. Default: 1.")
    @Nullable
    Integer channels;

    @Mixin
    JsonOption json;

    @Spec
    CommandSpec spec;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        if (name == null) {
            return list();
        }
        String builtIn = name.replaceFirst("^" + BuiltInRules.PREFIX, "");
        boolean isBuiltIn = !builtIn.equals(name)
                || BuiltInRules.NAMES.contains(name)
                || (name.matches("[\\w-]*") && !Files.exists(Path.of(name)));
        if (((arithmetic != null || !sets.isEmpty()) && !BuiltInRules.GENERATED.contains(builtIn))
                || (channels != null && !builtIn.equals("extension"))) {
            throw new BadInput(
                    "--arithmetic and --set are for the rules loihi, lava and extension, and --channels for extension. Edit any other rule's file.");
        }
        Netlist netlist = isBuiltIn
                ? RuleReader.parse(BuiltInRules.PREFIX + builtIn, builtIn(builtIn, outputs))
                : RuleOption.open(name, outputs);
        String text = form == RuleForm.YAML && isBuiltIn ? builtIn(builtIn, outputs) : text(netlist);
        if (out != null && form == RuleForm.YAML) {
            outputs.writeNew(out, text);
        } else if (out != null) {
            outputs.write(out, text);
        }
        return Outcome.done(
                out == null ? text : "Wrote " + out + ".\n",
                document -> document.put("format", 1).put("as", Names.key(form)).put("text", text));
    }

    private Outcome list() {
        if (spec.commandLine().getParseResult().matchedOptions().stream()
                .anyMatch(option -> !option.longestName().equals(JsonOption.NAME))) {
            throw new BadInput("nothing says which rule to write. Name one, such as: bitspike rule lif");
        }
        return Outcome.done(
                Format.list(BuiltInRules.NAMES, BuiltInRules::description)
                        + "\nUse one as rule:NAME, or start your own with: bitspike rule NAME --out FILE\n",
                document -> document.put("format", 1)
                        .named(
                                "rules",
                                BuiltInRules.NAMES,
                                each -> each,
                                (rule, each) -> rule.put("description", BuiltInRules.description(each))
                                        .put("text", BuiltInRules.text(each))));
    }

    private String builtIn(String builtIn, Outputs outputs) {
        if (!BuiltInRules.GENERATED.contains(builtIn)) {
            return BuiltInRules.text(builtIn);
        }
        return BuiltInRules.text(
                builtIn,
                RunOptions.arithmetic(
                        arithmetic != null
                                ? arithmetic
                                : BuiltInRules.arithmeticOf(builtIn).describe(),
                        RunOptions.overrides(sets, null),
                        outputs),
                channels == null ? 1 : RunOptions.within("--channels", channels, Limits.CHANNELS));
    }

    private String text(Netlist netlist) {
        List<VectorColumn> columns = new HdlNames(netlist).columns();
        return switch (form) {
            case YAML -> RuleWriter.text(netlist.rule());
            case WIDTHS -> widths(netlist);
            case VERILOG -> VerilogEmitter.module(netlist, columns);
            case VHDL -> VhdlEmitter.entity(netlist, columns);
            case PYTHON -> PythonEmitter.module(netlist);
            case C -> CEmitter.source(netlist);
            case DPI -> CEmitter.dpi(netlist);
        };
    }

    private static String widths(Netlist netlist) {
        TermLabels labels = new TermLabels(netlist);
        TextTable table = new TextTable("term", "least", "greatest", "bits");
        for (Term term : netlist.terms()) {
            Range range = netlist.ranges().of(term.slot());
            if (term.op() != Op.CONSTANT) {
                table.row(
                        labels.of(term.slot()),
                        Long.toString(range.min()),
                        Long.toString(range.max()),
                        (range.isSigned() ? "s" : "u") + range.bits());
            }
        }
        return table.toString();
    }

    @Override
    public boolean hasVerdict() {
        return false;
    }
}
