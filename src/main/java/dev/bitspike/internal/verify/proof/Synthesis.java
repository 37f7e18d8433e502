package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.hdl.emit.VerilogEmitter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.design.VerilogText;
import dev.bitspike.internal.verify.simulator.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A design as synthesis reads it, and its rule, as gates.
 *
 * @param constants the design's signals and tables that only an initial value sets
 * @param doubts as clauses
 */
record Synthesis(GateNetlist design, GateNetlist rule, List<String> constants, List<String> doubts) {
    private static final String WRAPPER = "bitspike_design";
    private static final String FOLDER = "synthesis";

    /** Each assignment to a named net becomes a buffer before any pass reads it, since a pass would take one of two drivers for the net. */
    private static final String BUFFER = "insbuf w:* w:$* %d; setattr -set keep 1 t:$_BUF_; ";

    /** Nothing is optimized, since an optimizer would replace an x with whichever value suits it. */
    private static final String PASSES = String.join(
            BUFFER,
            "",
            "proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst; proc_mux; proc_dlatch; ",
            "proc_dff; proc_memwr; proc_clean; opt_clean; opt_expr -keepdc t:$meminit* %ci*; opt_clean; memory_memx; setattr -unset keep_hierarchy; "
                    + "setattr -mod -unset keep_hierarchy; setattr -unset src c:* t:$* %d t:$paramod* %u; flatten; ",
            "memory_collect; memory_map; techmap -max_iter 1 -map proof_map.v; setundef -anyseq; ",
            "techmap; opt_clean; ");

    private static final Pattern SWITCH = Pattern.compile("(?m)^ *switch .*$");
    private static final Pattern UNDEFINED = Pattern.compile("(?<= )(\\d+)'[01xz]*[xz][01xz]*");

    private static final Pattern INITIAL_BLOCK =
            Pattern.compile("(?m)^ *sync always\\n((?: *update .*\\n)+) *sync init$");
    private static final Pattern UPDATED = Pattern.compile("(?<= )\\\\(\\S+)");
    private static final Pattern LOADED =
            Pattern.compile("cell \\$meminit\\S* .*\\n(?: *parameter .*\\n)*? *parameter \\\\MEMID \"\\\\\\\\(.*)\"");

    static Synthesis of(
            Workspace workspace, DesignSources own, DesignInstance instance, MiterPorts ports, Deadline deadline) {
        Folder folder = workspace.sub(FOLDER);
        folder.write("proof_map.v", HdlParameters.source("proof_map.v"));
        folder.write("wrapper.v", wrapper(instance, ports));
        folder.write("rule.v", ports.ruleModule());
        Function<String, Workspace.ToolResult> yosys = script -> {
            Workspace.ToolResult result =
                    workspace.run(List.of("yosys", "-q", "-p", script), workspace.path(FOLDER), deadline.left());
            if (result.timedOut()) {
                throw deadline.passed();
            }
            return result;
        };
        DesignSources sources = own.edited((name, text) -> VerilogText.forSynthesis(text));
        requireOk(yosys.apply(reading(sources, folder)), own);
        String rtlil = workspace.text(FOLDER + "/design.il");
        ArrayGuards guards = new ArrayGuards(rtlil);
        // If the guarded text is refused, what the first run wrote is still there.
        List<ArrayGuards.ArrayRead> unguarded = guards.all().isEmpty()
                        || yosys.apply(reading(sources.edited(guards::guard), folder))
                                .isOk()
                ? guards.unguarded()
                : guards.all();
        folder.write("design.il", withOpenSwitches(workspace.text(FOLDER + "/design.il")));
        requireOk(
                yosys.apply("read_rtlil design.il; " + PASSES
                        + "write_json design.json; design -reset; read_verilog rule.v; " + PASSES
                        + "write_json rule.json"),
                own);
        GateNetlist design = YosysJson.read(
                workspace.path(FOLDER + "/design.json"), WRAPPER, text -> Names.printable(own.withOwnNames(text)));
        return new Synthesis(
                design,
                YosysJson.read(workspace.path(FOLDER + "/rule.json"), VerilogEmitter.MODULE, text -> text),
                constants(rtlil, design),
                unguarded.stream()
                        .map(each -> "a read far past the end of "
                                + Names.printable(each.array() + " at " + own.withOwnNames(each.file())) + ":"
                                + each.line() + " is taken to wrap round")
                        .toList());
    }

    /** Writes the sources, and returns the script that reads them. */
    private static String reading(DesignSources sources, Folder folder) {
        sources.write(folder);
        return "read_verilog -sv -defer -noassert -noassume " + String.join(" ", sources.compiled())
                + " wrapper.v; hierarchy -check -top " + WRAPPER + "; write_rtlil design.il";
    }

    /** Yosys would take the else of an if whose condition is a constant x, so each such constant becomes a wire that nothing drives. */
    private static String withOpenSwitches(String rtlil) {
        StringBuilder text = new StringBuilder();
        for (String module : rtlil.split("(?m)^(?=module )", -1)) {
            List<String> wires = new ArrayList<>();
            String opened = SWITCH.matcher(module)
                    .replaceAll(line -> Matcher.quoteReplacement(UNDEFINED
                            .matcher(line.group())
                            .replaceAll(constant -> {
                                wires.add("  wire width " + constant.group(1) + " $undefined$" + wires.size() + "\n");
                                return Matcher.quoteReplacement("$undefined$" + (wires.size() - 1));
                            })));
            int body = opened.indexOf('\n') + 1;
            text.append(opened, 0, body).append(String.join("", wires)).append(opened, body, opened.length());
        }
        return text.toString();
    }

    private static void requireOk(Workspace.ToolResult result, DesignSources sources) {
        if (!result.isOk()) {
            throw new NoProof("Yosys cannot read the design: " + failure(result, sources));
        }
    }

    private static String wrapper(DesignInstance instance, MiterPorts ports) {
        return "module " + WRAPPER + " (input wire " + StepCircuit.CLOCK + ", input wire " + SampledAdapter.RESET
                + ports.free().stream()
                        .map(column ->
                                ", input wire [" + (column.bits() - 1) + ":0] " + SampledAdapter.held(column.port()))
                        .collect(Collectors.joining())
                + instance.map().read().stream()
                        .map(PortMap.ReadSlice::column)
                        .map(column ->
                                ", output wire [" + (column.bits() - 1) + ":0] " + SampledAdapter.shown(column.port()))
                        .collect(Collectors.joining())
                + ");\n  wire " + SampledAdapter.STEPPING + " = 1'b1;\n" + instance.verilog() + "endmodule\n";
    }

    /** Yosys's reason, and a way out. */
    private static String failure(Workspace.ToolResult result, DesignSources sources) {
        String reason = result.output()
                .lines()
                .filter(line -> line.contains("ERROR") || line.contains("what():"))
                .findFirst()
                .map(line -> Names.printable(sources.withOwnNames(
                        line.strip().replaceFirst("ERROR: ", "").replaceFirst("[.!]$", ""))))
                .orElse("it crashed, with exit status " + result.status());
        return reason
                + ". Try a newer Yosys, or plain Verilog: sv2v converts SystemVerilog, and Chisel writes it with the firtool option "
                + "--lowering-options=disallowLocalVariables,disallowPackedArrays. Put code that is only for simulation under `ifndef SYNTHESIS";
    }

    private static List<String> constants(String rtlil, GateNetlist design) {
        Set<String> used = design.names().stream()
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .collect(Collectors.toSet());
        return Stream.concat(
                        INITIAL_BLOCK
                                .matcher(rtlil)
                                .results()
                                .flatMap(
                                        block -> UPDATED.matcher(block.group(1)).results())
                                .map(name -> YosysJson.withoutIndex(name.group(1)))
                                .filter(name -> used.contains(name.substring(name.lastIndexOf('.') + 1))),
                        LOADED.matcher(rtlil)
                                .results()
                                .map(table -> table.group(1))
                                .distinct()
                                .filter(table -> !rtlil.contains("memwr \\" + table + " "))
                                .map(Names::printable))
                .distinct()
                .sorted()
                .toList();
    }
}
