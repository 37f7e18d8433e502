package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.hdl.BenchFolder;
import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.ReferenceDesign;
import dev.bitspike.internal.hdl.emit.VhdlEmitter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The files that run a set of vectors: those that never change, and those that describe this set to them.
 *
 * @param sequence present if the rows follow each other from a reset, which is then the second column
 * @param scope adds to the evidence of a set what the rows alone do not tell
 */
public record Bench(
        Domain domain,
        List<VectorColumn> columns,
        ReferenceDesign reference,
        Optional<Latency> sequence,
        Consumer<EvidenceBuilder> scope) {
    private static final String NOTICE = "Written by Bitspike for these vectors. Do not edit.\n";

    static Bench of(UnitUnderTest unit) {
        return new Bench(unit.domain(), unit.columns(), unit.reference(), Optional.empty(), evidence -> {});
    }

    /** The reference RTL, the adapters, the benches and the Makefile, which serve every set of the datapath. */
    public void writeShared(Folder folder) {
        BenchFolder bench = new BenchFolder(folder);
        reference.sources().forEach((name, text) -> bench.reference("rtl/" + name, text));
        reference.adapters().forEach(bench::adapter);
        bench.file("bitspike_tb.v", "bitspike_tb.v");
        bench.file("bitspike_tb.vhd", "bitspike_tb.vhd");
        bench.finish("vectors.mk");
    }

    void writeParameters(Folder folder, long rows, long checksum) {
        Map<String, Long> constants = constants(rows);
        folder.write("parameters.vh", verilogParameters(constants, checksum));
        folder.write("fields.vh", verilogFields());
        folder.write("parameters.vhd", vhdlParameters(constants, checksum));
        folder.write("fields.vhd", vhdlFields());
    }

    /** Adds an assumption for each port whose values in the rows are limited to a part of its type. */
    public void describe(EvidenceBuilder evidence) {
        for (VectorColumn column : columns) {
            int slot = column.slot();
            if (!column.isOutput()
                    && slot < domain.netlist().ports()
                    && !domain.values(slot)
                            .parts()
                            .equals(List.of(domain.netlist().port(slot).type()))) {
                evidence.assumes(domain.values(slot).describe(column.name()));
            }
        }
        scope.accept(evidence);
    }

    int inputs() {
        return (int) columns.stream().filter(column -> !column.isOutput()).count();
    }

    int latency(VectorColumn column) {
        return column.isOutput() ? sequence.orElse(Latency.NONE).of(column.name()) : 0;
    }

    private Map<String, Long> constants(long rows) {
        Map<String, Long> constants = new LinkedHashMap<>();
        constants.put("ROWS", rows);
        constants.put("INPUTS", (long) inputs());
        constants.put("OUTPUTS", (long) columns.size() - inputs());
        constants.put("SEQUENCE", Bits.flag(sequence.isPresent()));
        reference.parameters().forEach((name, value) -> constants.put(name, (long) value));
        Bus.of(columns).forEach(bus -> constants.put(bus.widthName(), (long) bus.bits()));
        return constants;
    }

    private String verilogParameters(Map<String, Long> constants, long checksum) {
        StringBuilder text = new StringBuilder("// " + NOTICE + "`ifndef BS_ROWS\n");
        constants.forEach((name, value) -> text.append("`define BS_" + name + " " + value + "\n"));
        text.append("`define BS_CHECKSUM 64'h" + HexFormat.of().toHexDigits(checksum) + "\n");
        return text + "`define BS_PARAMETERS "
                + reference.parameters().keySet().stream()
                        .map(name -> "\\\n    ." + name + "(`BS_" + name + ")")
                        .collect(Collectors.joining(", "))
                + "\n`endif\n";
    }

    private String verilogFields() {
        StringBuilder text = new StringBuilder("// " + NOTICE + "task describe_fields;\n  begin\n");
        for (VectorColumn column : columns) {
            text.append("    describe(" + columns.indexOf(column) + ", \"" + column.name() + "\", " + column.bits()
                    + ", 1'b" + Bits.flag(column.signed()) + ", " + latency(column) + ");\n");
        }
        text.append(
                "  end\nendtask\n\nadapter dut (\n    .clk_i(clk), .rst_ni(rst_n), .valid_i(row_valid), .ready_o(row_ready), .valid_o(answer_valid)");
        for (Bus bus : Bus.of(columns)) {
            Deque<String> parts = new ArrayDeque<>();
            bus.parts()
                    .forEach(column -> parts.addFirst((column.isOutput()
                                    ? "answer[64*" + (columns.indexOf(column) - inputs())
                                    : "stimulus[64*" + columns.indexOf(column))
                            + "+:" + column.bits() + "]"));
            text.append(",\n    ." + bus.port() + "("
                    + (parts.size() == 1 ? parts.getFirst() : "{" + String.join(", ", parts) + "}") + ")");
        }
        return text + "\n);\n";
    }

    private String vhdlParameters(Map<String, Long> constants, long checksum) {
        Function<Function<VectorColumn, Object>, String> list = item -> columns.stream()
                .map(column -> String.valueOf(item.apply(column)))
                .collect(Collectors.joining(", ", "(", ");\n"));
        StringBuilder text = new StringBuilder(
                "-- " + NOTICE + "library ieee;\nuse ieee.std_logic_1164.all;\n\npackage bitspike_parameters is\n");
        constants.forEach((name, value) -> text.append("  constant BS_" + name + " : natural := " + value + ";\n"));
        text.append("  constant BS_CHECKSUM : std_ulogic_vector(63 downto 0) := x\""
                        + HexFormat.of().toHexDigits(checksum) + "\";\n")
                .append("  constant BS_FIELD_BITS : integer_vector := " + list.apply(VectorColumn::bits))
                .append("  constant BS_FIELD_SIGNED : boolean_vector := " + list.apply(VectorColumn::signed))
                .append("  constant BS_FIELD_LATENCY : integer_vector := " + list.apply(this::latency))
                .append(
                        "  subtype bs_word is std_ulogic_vector(63 downto 0);\n  type bs_words is array (natural range <>) of bs_word;\n")
                .append(
                        "  function bs_field_name(field : natural) return string;\nend package;\n\npackage body bitspike_parameters is\n")
                .append("  function bs_field_name(field : natural) return string is\n  begin\n    case field is\n");
        for (int i = 0; i < columns.size(); i++) {
            text.append("      when " + (i + 1 < columns.size() ? Integer.toString(i) : "others") + " => return \""
                    + columns.get(i).name() + "\";\n");
        }
        return text + "    end case;\n  end function;\nend package body;\n";
    }

    private String vhdlFields() {
        StringBuilder text = new StringBuilder("-- " + NOTICE + """
                library ieee;
                use ieee.std_logic_1164.all;
                use work.bitspike_parameters.all;

                entity bitspike_fields is
                  port (
                    clk, rst_n, row_valid   : in  std_ulogic;
                    row_ready, answer_valid : out std_ulogic;
                    stimulus                : in  bs_words(0 to BS_INPUTS - 1);
                    answer                  : out bs_words(BS_INPUTS to BS_INPUTS + BS_OUTPUTS - 1));
                end entity;

                architecture wiring of bitspike_fields is
                begin
                  dut : entity work.adapter
                    port map (
                      clk_i => clk, rst_ni => rst_n, valid_i => row_valid, ready_o => row_ready, valid_o => answer_valid""");
        for (Bus bus : Bus.of(columns)) {
            for (VectorColumn column : bus.parts()) {
                text.append(",\n      " + VhdlEmitter.slice(bus, column) + " => "
                        + (column.isOutput() ? "answer(" : "stimulus(") + columns.indexOf(column)
                        + (bus.isScalar() ? ")(0)" : ")(" + (column.bits() - 1) + " downto 0)"));
            }
        }
        return text + ");\nend architecture;\n";
    }
}
