package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.hdl.BenchFolder;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.circuit.Wire;
import dev.bitspike.internal.verify.generate.UnitUnderTest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The files that run a set of vectors: those that never change, and those that describe this set to them. */
record Bench(UnitUnderTest subject, long rows, long checksum) {
    private static final String NOTICE = "Written by Bitspike for these vectors. Do not edit.\n";

    /** The reference RTL, the adapters, the benches and the Makefile, which serve every set of the subject. */
    static void writeShared(UnitUnderTest subject, Folder folder) {
        BenchFolder bench = new BenchFolder(folder);
        subject.sources().forEach(name -> bench.reference("rtl/" + name, name));
        subject.adapters().forEach(bench::adapter);
        bench.file("bitspike_tb.v", "bitspike_tb.v");
        if (hasVhdl(subject)) {
            bench.file("bitspike_tb.vhd", "bitspike_tb.vhd");
        }
        bench.finish("vectors.mk");
    }

    void writeParameters(Folder folder) {
        folder.write("parameters.vh", verilogParameters());
        folder.write("fields.vh", verilogFields());
        if (hasVhdl(subject)) {
            folder.write("parameters.vhd", vhdlParameters());
        }
    }

    private static boolean hasVhdl(UnitUnderTest subject) {
        return subject.adapters().containsKey("adapter.vhd");
    }

    private Map<String, Long> constants() {
        Map<String, Long> constants = new LinkedHashMap<>();
        List<VectorColumn> fields = subject.fields();
        long outputs = fields.stream().filter(VectorColumn::isOutput).count();
        constants.put("ROWS", rows);
        constants.put("INPUTS", fields.size() - outputs);
        constants.put("OUTPUTS", outputs);
        subject.parameters().forEach((name, value) -> constants.put(name, (long) value));
        fields.stream()
                .limit(Wire.INPUTS.size())
                .forEach(field -> constants.put(field.name().toUpperCase(Locale.ROOT) + "_WIDTH", (long) field.bits()));
        return constants;
    }

    private String verilogParameters() {
        StringBuilder text = new StringBuilder("// " + NOTICE + "`ifndef BS_ROWS\n");
        constants().forEach((name, value) -> text.append("`define BS_" + name + " " + value + "\n"));
        text.append("`define BS_CHECKSUM 64'h" + HexFormat.of().toHexDigits(checksum) + "\n");
        return text + "`define BS_PARAMETERS "
                + subject.parameters().keySet().stream()
                        .map(name -> "\\\n    ." + name + "(`BS_" + name + ")")
                        .collect(Collectors.joining(", "))
                + "\n`endif\n";
    }

    private String verilogFields() {
        List<VectorColumn> fields = subject.fields();
        StringBuilder text = new StringBuilder("// " + NOTICE + "task describe_fields;\n  begin\n");
        Map<String, Deque<String>> ports = new LinkedHashMap<>();
        int inputs = (int) fields.stream().filter(field -> !field.isOutput()).count();
        for (int i = 0; i < fields.size(); i++) {
            VectorColumn field = fields.get(i);
            text.append("    describe(" + i + ", \"" + field.name() + "\", " + field.bits() + ", 1'b"
                    + Bits.flag(field.signed()) + ");\n");
            ports.computeIfAbsent(field.port(), port -> new ArrayDeque<>())
                    .addFirst((field.isOutput() ? "answer[64*" + (i - inputs) : "stimulus[64*" + i) + "+:"
                            + field.bits() + "]");
        }
        text.append(
                "  end\nendtask\n\nadapter dut (\n    .clk_i(clk), .rst_ni(rst_n), .valid_i(row_valid), .ready_o(row_ready), .valid_o(answer_valid)");
        ports.forEach((port, parts) -> text.append(",\n    ." + port + "("
                + (parts.size() == 1 ? parts.getFirst() : "{" + String.join(", ", parts) + "}") + ")"));
        return text + "\n);\n";
    }

    private String vhdlParameters() {
        List<VectorColumn> fields = subject.fields();
        Function<Function<VectorColumn, String>, String> list =
                item -> fields.stream().map(item).collect(Collectors.joining(", ", "(", ")"));
        StringBuilder text = new StringBuilder(
                "-- " + NOTICE + "library ieee;\nuse ieee.std_logic_1164.all;\n\npackage bitspike_parameters is\n");
        constants().forEach((name, value) -> text.append("  constant BS_" + name + " : natural := " + value + ";\n"));
        text.append("  constant BS_CHECKSUM : std_ulogic_vector(63 downto 0) := x\""
                        + HexFormat.of().toHexDigits(checksum) + "\";\n")
                .append("  constant BS_FIELD_BITS : integer_vector := "
                        + list.apply(field -> Integer.toString(field.bits())) + ";\n")
                .append("  constant BS_FIELD_SIGNED : boolean_vector := "
                        + list.apply(field -> Boolean.toString(field.signed())) + ";\n")
                .append(
                        "  function bs_field_name(field : natural) return string;\nend package;\n\npackage body bitspike_parameters is\n")
                .append("  function bs_field_name(field : natural) return string is\n  begin\n    case field is\n");
        for (int i = 0; i < fields.size(); i++) {
            text.append("      when " + (i + 1 < fields.size() ? Integer.toString(i) : "others") + " => return \""
                    + fields.get(i).name() + "\";\n");
        }
        return text + "    end case;\n  end function;\nend package body;\n";
    }
}
