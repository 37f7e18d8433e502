package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** Checks a {@link Miter} with Yosys and its ABC. */
final class Prover {
    /** As long as the bench holds its own reset. */
    static final int RESET_CYCLES = 16;

    private static final String ABC = "yosys-abc";

    /** What ABC found. A counterexample is still to be replayed. */
    sealed interface CheckerAnswer {}

    record Equivalent() implements CheckerAnswer {}

    record Differs(List<SequenceRow> rows) implements CheckerAnswer {}

    record Unknown(String reason) implements CheckerAnswer {}

    private final Workspace workspace;
    private final DesignRunner runner;
    private final Duration timeout;
    private final long deadline;

    Prover(Workspace workspace, DesignRunner runner, Duration timeout) {
        this.workspace = workspace;
        this.runner = runner;
        this.timeout = timeout;
        deadline = System.nanoTime() + timeout.toNanos();
    }

    static void requireTools() {
        if (!Workspace.isInstalled("yosys") || !Workspace.isInstalled(ABC)) {
            throw new BadInput(
                    "--prove needs yosys and " + ABC + " on the PATH. Install them, as with: apt install yosys");
        }
    }

    /**
     * The design is first simulated through its reset with unknown inputs, and starts from what that leaves: the checker can match its registers with the rule's only if they start alike. A bit that stays unknown, and any x or undriven net, is free for the checker to choose.
     */
    private static String script(DesignSources sources, boolean hasReset) {
        String gates = "techmap; opt_expr -keepdc; aigmap; opt_clean; ";
        return "read_verilog -sv -nosynthesis -noassert -noassume " + String.join(" ", sources.compiled())
                + "; read_verilog -formal miter.v; hierarchy -check -top " + Miter.TOP
                + "; proc; setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; setattr -mod -set keep_hierarchy 1 "
                + Miter.WRAPPER + "; flatten; memory -nordff; opt_clean; " + gates
                + (hasReset
                        ? "sim -clock clk_i -reset " + SampledAdapter.RESET + " -rstlen " + RESET_CYCLES + " -n "
                                + (RESET_CYCLES - 1) + " -w " + Miter.WRAPPER + "; "
                        : "")
                + "setattr -mod -unset keep_hierarchy; flatten; clk2fflogic; techmap; setundef -undriven -anyseq; aigmap; opt_clean; write_aiger -zinit -symbols miter.aig";
    }

    CheckerAnswer check(Miter miter, DesignInstance instance, DesignSources sources) {
        workspace.write("miter.v", miter.text(instance));
        Workspace.ToolResult read =
                run(List.of("yosys", "-q", "-p", script(sources, instance.map().has(PortMap.ByReset.class))));
        if (!read.isOk()) {
            return read.timedOut()
                    ? outOfTime()
                    : new Unknown("Yosys cannot read the design: " + runner.words(read.output()));
        }
        // A short bounded search comes first, since it finds the shortest counterexample. The last engine is for one
        // that the second loses.
        for (String engine : List.of("bmc3 -F 40 -C 2000", "dprove", "pdr")) {
            Workspace.ToolResult checked = run(List.of(
                    ABC,
                    "-c",
                    "read miter.aig; strash; scorr; " + engine + "; print_status; write_cex -n counterexample.txt"));
            if (checked.timedOut()) {
                return outOfTime();
            }
            List<SequenceRow> rows = miter.rows(workspace.text("counterexample.txt"));
            if (!rows.isEmpty()) {
                return new Differs(rows);
            }
            if (checked.isOk()
                    && !engine.startsWith("bmc")
                    && Pattern.compile("(?m)^Status = 1 ")
                            .matcher(checked.output())
                            .find()) {
                return new Equivalent();
            }
        }
        return new Unknown("ABC gave up");
    }

    private Workspace.ToolResult run(List<String> command) {
        return workspace.run(command, Duration.ofNanos(deadline - System.nanoTime()));
    }

    private Unknown outOfTime() {
        return new Unknown("it did not finish in " + Decimals.show((double) timeout.toMillis() / 1000)
                + " s; raise --timeout to go on");
    }
}
