package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.PortOptions;
import dev.bitspike.internal.cli.options.RuleOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.SequenceOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.DeviceStream;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.report.check.VerifyReport;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.Verification;
import dev.bitspike.internal.verify.VerifyRequest;
import dev.bitspike.internal.verify.VerifyResult;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.export.UnitRequest;
import dev.bitspike.internal.verify.simulator.HdlSimulator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "verify",
        description = "Test your RTL against a rule in a simulator, say why it differs, or prove that it cannot.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike verify --rule neuron.yaml lif.v --top lif --port input=current",
            "  bitspike verify --rule neuron.yaml lif.v --top lif --tie ena=1 --prove",
            "  bitspike verify --rule neuron.yaml lif.vhd --top lif --observe spike --out bench"
        })
final class VerifyCommand implements Job {
    private static final int LONGEST_TIMEOUT = 10_000_000;

    @Parameters(
            paramLabel = "SOURCE",
            arity = "1..*",
            description = "The design's Verilog, SystemVerilog or VHDL files, in the order to compile them.")
    List<Path> sources = new ArrayList<>();

    @Mixin
    RuleOption rule;

    @Option(
            names = "--top",
            paramLabel = "MODULE",
            required = true,
            description = "The module or entity of one neuron.")
    String top;

    @Mixin
    PortOptions ports;

    @Option(
            names = "--tie",
            paramLabel = "PORT=VALUE",
            description = "Hold an input that the rule does not have, such as an enable.")
    List<String> ties = new ArrayList<>();

    @Option(names = "--parameter", paramLabel = "NAME=VALUE", description = "Set a parameter or a generic of the top.")
    List<String> parameters = new ArrayList<>();

    @Option(
            names = "--fix",
            paramLabel = "NAME=VALUES",
            description = "Keep a register or an input of the rule to a value, a range such as 0:127, or a list.")
    List<String> fixed = new ArrayList<>();

    @Mixin
    SequenceOptions sequence;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the sequence. Default: 0.")
    long seed;

    @Option(
            names = "--prove",
            description = "Also prove, with Yosys, that no input from reset makes the synthesized design differ.")
    boolean prove;

    @Option(names = "--require-proof", description = "As --prove, and fail if the proof is left undecided.")
    boolean requireProof;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "The limit for each simulation, and for the proof. Default: 60.")
    int timeout = 60;

    @Option(
            names = "--sim",
            paramLabel = "NAME",
            description = "icarus, verilator or ghdl. Default: the first installed one that reads the sources.")
    @Nullable
    HdlSimulator simulator;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Keep a folder that runs the same test with make, and needs no Java.")
    @Nullable
    Path out;

    @Mixin
    JsonOption json;

    @Spec
    CommandSpec spec;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        VerifyRequest request = new VerifyRequest(
                rule.open(outputs),
                new DesignSources(sources, outputs::protect),
                top,
                ports.choices(ties, sequence.observed),
                DesignInstance.parameters(parameters),
                new UnitRequest(fixed, false, 0, seed),
                sequence.rows(),
                Optional.ofNullable(simulator),
                requireProof
                        ? VerifyRequest.ProofNeed.REQUIRED
                        : prove ? VerifyRequest.ProofNeed.WANTED : VerifyRequest.ProofNeed.NONE,
                Duration.ofSeconds(RunOptions.within("--timeout", timeout, LONGEST_TIMEOUT)));
        Optional<Folder> folder = Optional.ofNullable(out).map(outputs::folder);
        VerifyResult result = Verification.of(request, folder);
        VerifyReport report = new VerifyReport(
                result,
                result.waves().isEmpty() ? Optional.empty() : leaveWaves(result.waves(), folder, terminal, outputs),
                Optional.ofNullable(out));
        return new Outcome(result.passed() ? DONE : FAILED, report.text(), report::json);
    }

    /** With the other results, or else in the working folder. A place that cannot be written must not cost the verdict. */
    private Optional<Path> leaveWaves(String waves, Optional<Folder> folder, Terminal terminal, Outputs outputs) {
        if (out != null) {
            folder.orElseThrow().write("failure.vcd", waves);
            return Optional.of(out.resolve("failure.vcd"));
        }
        Path results = Path.of(spec.commandLine().getParseResult().matchedOptionValue(JsonOption.NAME, "-"));
        Path file = (DeviceStream.isDevice(results) ? Path.of("-") : results).resolveSibling(top + "-failure.vcd");
        try {
            outputs.write(file, waves);
            return Optional.of(file);
        } catch (BadInput unwritable) {
            terminal.note("no waveform was left: " + unwritable.getMessage());
            return Optional.empty();
        }
    }
}
