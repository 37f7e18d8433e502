package dev.bitspike.internal.verify.simulator;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.design.DesignPort;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.design.VerilogText;
import dev.bitspike.internal.verify.trace.CsvTrace;
import dev.bitspike.internal.verify.trace.RuleCheck;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs sets of vectors on a user's design, in the first installed simulator that can read it. */
public final class DesignRunner {
    private static final int MOST_LINES = 6;

    /** A compiler's time has little to do with the design's, so a short timeout does not limit it. */
    private static final Duration LEAST_BUILD_TIME = Duration.ofMinutes(3);

    private final Workspace workspace;
    private final DesignSources sources;
    private final Duration timeout;
    private final HdlSimulator simulator;
    private final List<DesignPort> ports;

    /** For the simulator's compiler. */
    private final List<String> flags;

    public DesignRunner(
            Workspace workspace,
            DesignSources sources,
            String top,
            List<Assignment> parameters,
            Optional<HdlSimulator> asked,
            Duration timeout) {
        this.workspace = workspace;
        this.sources = sources;
        this.timeout = timeout;
        flags = List.of();
        sources.write(workspace);
        List<BadInput> refusals = new ArrayList<>();
        Map<HdlSimulator, List<DesignPort>> read = new EnumMap<>(HdlSimulator.class);
        for (HdlSimulator each : HdlSimulator.suiting(sources, asked)) {
            try {
                if (read.isEmpty()) {
                    read.put(each, readPorts(each, top, parameters));
                }
            } catch (BadInput refused) {
                refusals.add(refused);
            }
        }
        // Verilator knows more of SystemVerilog, so there its complaint is the likelier to be right.
        simulator = read.keySet().stream()
                .findFirst()
                .orElseThrow(() -> refusals.get(sources.isSystemVerilog() ? refusals.size() - 1 : 0));
        ports = requireNonNull(read.get(simulator));
    }

    private DesignRunner(DesignRunner other, HdlSimulator simulator, DesignSources sources, List<String> flags) {
        workspace = other.workspace;
        timeout = other.timeout;
        ports = other.ports;
        this.simulator = simulator;
        this.sources = sources;
        this.flags = flags;
    }

    /** Runners in which every combinational block runs at time 0. Under SystemVerilog's rules an initial value is no event, so Icarus may never run an {@code always @*}. */
    public List<DesignRunner> withBlocksRunAtStart() {
        return simulator == HdlSimulator.ICARUS && sources.hasWaitingBlock()
                ? List.of(
                        new DesignRunner(this, simulator, sources, List.of("-g2005")),
                        new DesignRunner(
                                this,
                                simulator,
                                sources.edited((name, text) -> VerilogText.withAlwaysComb(text)),
                                flags))
                : List.of();
    }

    /** Verilator in place of Icarus, if it is installed. */
    public Optional<DesignRunner> secondOpinion() {
        return Optional.of(new DesignRunner(this, HdlSimulator.VERILATOR, sources, List.of()))
                .filter(other -> simulator == HdlSimulator.ICARUS && other.simulator.isInstalled());
    }

    private List<DesignPort> readPorts(HdlSimulator tool, String top, List<Assignment> parameters) {
        String printed = "";
        for (List<String> command : tool.elaborate(sources, top, parameters, workspace)) {
            Workspace.ToolResult result =
                    workspace.run(command, command.contains("--elab-run") ? timeout : buildTime());
            // Icarus only warns of an unknown parameter, so its output is searched. GHDL may fail when it runs the
            // design with no input, but it has listed the ports by then, which is enough.
            if (result.timedOut()
                    || (!result.isOk() && !result.output().contains("ghdl_rtik_entity"))
                    || result.output().matches("(?s).*parameter \\S+ not found.*")) {
                throw refusal(
                        tool, "cannot compile " + sources.names() + " with the top " + Names.printable(top), result);
            }
            printed = result.output();
        }
        return tool.ports(top, printed, workspace);
    }

    private BadInput refusal(HdlSimulator tool, String what, Workspace.ToolResult result) {
        if (result.timedOut()) {
            return new BadInput(sources.names() + ": " + tool.title() + " did not finish in "
                    + Decimals.show((double) timeout.toMillis() / 1000)
                    + " s. Look for a loop with no delay in the design, or raise --timeout.");
        }
        return new BadInput(tool.title() + " " + what + ": " + words(result.output()));
    }

    /** A tool's own errors on one line, or its last lines if it marks none. */
    private String words(String output) {
        List<String> lines = sources.withOwnNames(output)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("FAIL row"))
                .toList();
        List<String> errors = lines.stream()
                .filter(line -> line.matches("(?i).*(error|sorry|not found|fail|fatal).*|\\S+:\\d+:(?!.*warning).*"))
                .toList();
        return String.join(
                " | ",
                errors.isEmpty()
                        ? lines.subList(Math.max(0, lines.size() - MOST_LINES), lines.size())
                        : errors.subList(0, Math.min(MOST_LINES, errors.size())));
    }

    private Duration buildTime() {
        return Collections.max(List.of(timeout, LEAST_BUILD_TIME));
    }

    public DesignSources sources() {
        return sources;
    }

    public List<String> flags() {
        return flags;
    }

    public HdlSimulator simulator() {
        return simulator;
    }

    public List<DesignPort> ports() {
        return ports;
    }

    /** Runs the vectors in a folder of the workspace, and holds the design's answers against the rule. */
    public RuleCheck run(String set, Netlist netlist, boolean standsAlone, Optional<String> waves) {
        sources.write(workspace);
        // A diagnosis reads the answers again, after other runs.
        Path answers = workspace.fresh("answers.csv");
        Workspace.ToolResult built = workspace.run(simulator.build(sources, flags, set, workspace), buildTime());
        if (!built.isOk()) {
            throw refusal(simulator, "cannot compile " + sources.names() + " with the bench", built);
        }
        // A memory file whose name the design computes has no copy, so the simulation runs in the user's folder. GHDL
        // runs in the workspace, since it compiles the copies again.
        Workspace.ToolResult ran = workspace.run(
                simulator.run(set, answers, waves, workspace),
                simulator == HdlSimulator.GHDL || sources.hasMemoryFiles()
                        ? workspace.path("")
                        : Path.of("").toAbsolutePath(),
                timeout);
        Matcher missing = Pattern.compile("(?m)^.*\\$readmem.*(Unable to open|file not found).*$")
                .matcher(ran.output());
        if (missing.find()) {
            throw new BadInput(
                    Names.printable(sources.withOwnNames(missing.group().strip()))
                            + " Put the file beside the sources, or in the current folder.");
        }
        boolean passed = ran.isOk()
                && Pattern.compile("(?m)^PASS: \\d+ rows match$")
                        .matcher(ran.output())
                        .find();
        if ((!passed
                        && !Pattern.compile("(?m)^FAIL: \\d+ of \\d+ rows differ$")
                                .matcher(ran.output())
                                .find())
                || lines(answers) != lines(workspace.path(set + "/vectors.hex")) + 1) {
            throw refusal(
                    simulator,
                    "stopped before the bench was done, so the design ended the simulation or broke one of its own checks",
                    ran);
        }
        RuleCheck check = new RuleCheck(
                netlist,
                new CsvTrace(new DeviceFile(answers, List.of(), List.of()), netlist, standsAlone),
                complaints(ran));
        if (check.result().match() != passed) {
            throw new IllegalStateException("the bench and the check of its answers disagree");
        }
        return check;
    }

    private static long lines(Path file) {
        try (Stream<String> lines = Files.lines(file, StandardCharsets.ISO_8859_1)) {
            return lines.count();
        } catch (IOException neverWritten) {
            return 0;
        }
    }

    /** The first failure of a check in the design, which lets the simulation go on. */
    private List<String> complaints(Workspace.ToolResult ran) {
        return ran.output()
                .lines()
                .filter(line ->
                        line.matches("(ERROR: |.*%Error|.*\\((assertion|report) error\\)).*") && line.contains("rtl/"))
                .limit(1)
                .map(line -> "the design itself reports " + Names.printable(sources.withOwnNames(line.strip())))
                .toList();
    }
}
