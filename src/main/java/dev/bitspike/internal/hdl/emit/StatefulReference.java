package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.Bits;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The reference for a sequence: the rule's module with registers for its states, and for the latency of its outputs. */
public final class StatefulReference {
    private static final String MODULE = "bitspike_stateful";

    private static final String COMMENT = """
            Put your design here, in place of the reference. A new export keeps this file once you have edited it.

            A design that takes a step at each rising edge needs only its instance changed: it reads the signals that
            end in _held, which change just after an edge, and its outputs are read just before the next edge. A slower
            one holds ready_o low until it can take a row, and raises valid_o for one cycle with each answer. A row with
            reset_i high needs an answer too.
            """;

    private final Netlist netlist;
    private final HdlNames names;
    private final List<VectorColumn> columns;
    private final List<VectorColumn> step;

    private StatefulReference(Netlist netlist, List<VectorColumn> columns) {
        this.netlist = netlist;
        this.columns = columns;
        names = new HdlNames(netlist);
        step = names.columns();
    }

    /** The columns are those of the sequence. */
    public static ReferenceDesign of(Netlist netlist, List<VectorColumn> columns) {
        StatefulReference reference = new StatefulReference(netlist, columns);
        SampledAdapter adapter = new SampledAdapter(columns, 0, Map.of());
        Map<String, String> sources = new TreeMap<>(ReferenceDesign.generatedSources(netlist, reference.step));
        sources.put(MODULE + ".v", reference.verilog());
        sources.put(MODULE + ".vhd", reference.vhdl());
        return new ReferenceDesign(
                Map.of(),
                sources,
                Map.of(
                        "adapter.v",
                                adapter.verilog(
                                        COMMENT,
                                        "  " + MODULE + " neuron (\n      .clk_i(clk_i), "
                                                + reference.connections(".%s(%s)") + "\n  );\n"),
                        "adapter.vhd",
                                adapter.vhdl(
                                        COMMENT,
                                        "",
                                        "  neuron : entity work." + MODULE + "\n    port map (\n      clk_i => clk_i, "
                                                + reference.connections("%s => %s") + ");\n")));
    }

    private String connections(String form) {
        return Bus.of(columns).stream()
                .map(bus -> form.replaceFirst("%s", bus.port())
                        .replaceFirst(
                                "%s",
                                bus.isOutput() ? SampledAdapter.shown(bus.port()) : SampledAdapter.held(bus.port())))
                .collect(Collectors.joining(",\n      "));
    }

    private List<Bus> outputs() {
        return Bus.of(step).stream().filter(Bus::isOutput).toList();
    }

    private Netlist.Output output(Bus bus) {
        return netlist.outputs().stream()
                .filter(each -> each.slot() == bus.parts().get(0).slot())
                .findFirst()
                .orElseThrow();
    }

    private String stem(Bus bus) {
        return names.stem(output(bus).name());
    }

    /** Stage 0 holds the value after the last step, and each later stage is one step later. */
    private int stages(Bus bus) {
        return isShown(bus) ? netlist.rule().latency().of(output(bus).name()) : 0;
    }

    private boolean isShown(Bus bus) {
        return columns.stream().anyMatch(column -> column.port().equals(bus.port()));
    }

    private long start(Bus bus) {
        return output(bus).isState() ? netlist.port(output(bus).port()).start() : 0;
    }

    /** What a port of the rule's module is joined to. */
    private String signal(Bus bus) {
        int slot = bus.parts().get(0).slot();
        return bus.isOutput()
                ? stem(bus) + "_d"
                : netlist.port(slot).role() == Port.Role.STATE
                        ? names.stem(netlist.port(slot).name()) + "_q0"
                        : bus.port();
    }

    private String verilog() {
        StringBuilder text = new StringBuilder(
                "// The rule with registers for its states, written by Bitspike. The reset is synchronous.\n`default_nettype none\nmodule "
                        + MODULE + " (\n    input  wire clk_i,\n");
        text.append(Bus.of(columns).stream().map(VerilogEmitter::declaration).collect(Collectors.joining(",\n")))
                .append("\n);\n");
        for (Bus bus : outputs()) {
            String stem = stem(bus);
            String bits = "[" + (bus.bits() - 1) + ":0] ";
            text.append("  wire " + bits + stem + "_d;\n");
            for (int stage = 0; stage <= stages(bus); stage++) {
                text.append("  reg  " + bits + stem + "_q" + stage + ";\n  always @(posedge clk_i) " + stem + "_q"
                        + stage + " <= "
                        + (stage == 0
                                ? "reset_i ? " + bus.bits() + "'h" + Long.toHexString(Bits.low(start(bus), bus.bits()))
                                        + " : " + stem + "_d"
                                : stem + "_q" + (stage - 1))
                        + ";\n");
            }
            text.append(
                    isShown(bus)
                            ? "  assign " + bus.port() + " = " + stem + "_q" + stages(bus) + ";\n\n"
                            : output(bus).isState() ? "\n" : "  wire unused = ^" + stem + "_q0;\n\n");
        }
        return text + "  " + VerilogEmitter.MODULE + " step (\n"
                + Bus.of(step).stream()
                        .map(bus -> "      ." + bus.port() + "(" + signal(bus) + ")")
                        .collect(Collectors.joining(",\n"))
                + "\n  );\nendmodule\n`default_nettype wire\n";
    }

    private String vhdl() {
        StringBuilder signals = new StringBuilder();
        StringBuilder body = new StringBuilder();
        for (Bus bus : outputs()) {
            String stem = stem(bus);
            String start = SampledAdapter.vhdlConstant(start(bus), bus.bits(), bus.isScalar());
            signals.append("  signal " + stem + "_d"
                    + IntStream.rangeClosed(0, stages(bus))
                            .mapToObj(stage -> ", " + stem + "_q" + stage)
                            .collect(Collectors.joining())
                    + " : " + SampledAdapter.vhdlType(bus) + " := " + start + ";\n");
            body.append("  " + stem + "_q0 <= " + start + " when rising_edge(clk_i) and reset_i = '1' else " + stem
                    + "_d when rising_edge(clk_i);\n");
            for (int stage = 1; stage <= stages(bus); stage++) {
                body.append("  " + stem + "_q" + stage + " <= " + stem + "_q" + (stage - 1)
                        + " when rising_edge(clk_i);\n");
            }
            body.append(isShown(bus) ? "  " + bus.port() + " <= " + stem + "_q" + stages(bus) + ";\n\n" : "\n");
        }
        return "-- The rule with registers for its states, written by Bitspike. The reset is synchronous.\nlibrary ieee;\nuse ieee.std_logic_1164.all;\n\nentity "
                + MODULE + " is\n  port (\n    clk_i : in  std_ulogic;\n"
                + Bus.of(columns).stream().map(VhdlEmitter::declaration).collect(Collectors.joining(";\n"))
                + ");\nend entity;\n\narchitecture rtl of " + MODULE + " is\n" + signals + "begin\n" + body
                + "  step : entity work." + VerilogEmitter.MODULE + "\n    port map (\n"
                + Bus.of(step).stream()
                        .map(bus -> "      " + bus.port() + " => " + signal(bus))
                        .collect(Collectors.joining(",\n"))
                + ");\nend architecture;\n";
    }
}
