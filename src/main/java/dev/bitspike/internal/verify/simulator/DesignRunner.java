package dev.bitspike.internal.verify.simulator;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.design.DesignPort;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.trace.CsvTrace;
import dev.bitspike.internal.verify.trace.RuleCheck;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Runs sets of vectors on a user's design, in the first installed simulator that can read it. */
final class DesignRunner {
    private static final int MOST_LINES = 6;

    /** A compiler's time has little to do with the design's, so a short timeout does not limit it. */
    private static final Duration LEAST_BUILD_TIME = Duration.ofMinutes(3);

    private final Workspace workspace;
    private final DesignSources sources;
    private final Duration timeout;
    private final HdlSimulator simulator;
    private final List<DesignPort> ports;

    DesignRunner(Workspace workspace, VerifyRequest request) {
        this.workspace = workspace;
        sources = request.sources();
        timeout = request.timeout();
        sources.write(workspace);
        List<BadInput> refusals = new ArrayList<>();
        Map<HdlSimulator, List<DesignPort>> read = new EnumMap<>(HdlSimulator.class);
        for (HdlSimulator each : HdlSimulator.suiting(sources, request.simulator())) {
            try {
                if (read.isEmpty()) {
                    read.put(each, readPorts(each, request));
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

    private List<DesignPort> readPorts(HdlSimulator tool, VerifyRequest request) {
        String printed = "";
        for (List<String> command : tool.elaborate(sources, request.top(), request.parameters(), workspace)) {
            Workspace.ToolResult result =
                    workspace.run(command, command.contains("--elab-run") ? timeout : buildTime());
            // Icarus only warns of a parameter that it does not know. GHDL lists the ports before the design can fail
            // with no input.
            if (result.timedOut()
                    || (!result.isOk() && !result.output().contains("ghdl_rtik_entity"))
                    || result.output().matches("(?s).*parameter \\S+ not found.*")) {
                throw refusal(
                        tool,
                        "cannot compile " + sources.names() + " with the top " + Names.printable(request.top()),
                        result);
            }
            printed = result.output();
        }
        return tool.ports(request.top(), printed, workspace);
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
    String words(String output) {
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

    HdlSimulator simulator() {
        return simulator;
    }

    List<DesignPort> ports() {
        return ports;
    }

    /** Runs the vectors in a folder of the workspace, and holds the design's answers against the rule. */
    RuleCheck run(String set, Netlist netlist, boolean standsAlone, Optional<String> waves) {
        Workspace.ToolResult built = workspace.run(simulator.build(sources, set, workspace), buildTime());
        if (!built.isOk()) {
            throw refusal(simulator, "cannot compile " + sources.names() + " with the bench", built);
        }
        // A design finds its memory files from the user's folder. GHDL compiles the copies again when it runs, so it
        // stays with them.
        Workspace.ToolResult ran = workspace.run(
                simulator.run(set, waves, workspace),
                simulator == HdlSimulator.GHDL
                        ? workspace.path("")
                        : Path.of("").toAbsolutePath(),
                timeout);
        boolean passed = ran.isOk()
                && Pattern.compile("(?m)^PASS: \\d+ rows match$")
                        .matcher(ran.output())
                        .find();
        if (!passed
                && !Pattern.compile("(?m)^FAIL: \\d+ of \\d+ rows differ$")
                        .matcher(ran.output())
                        .find()) {
            throw refusal(
                    simulator,
                    "stopped before the bench was done, so the design ended the simulation or broke one of its own checks",
                    ran);
        }
        RuleCheck check = new RuleCheck(
                netlist,
                new CsvTrace(
                        new DeviceFile(workspace.path(set + "/answers.csv"), List.of(), List.of()),
                        netlist,
                        standsAlone));
        if (check.result().match() != passed) {
            throw new IllegalStateException("the bench and the check of its answers disagree");
        }
        return check;
    }
}
