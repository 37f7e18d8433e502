package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import java.util.List;
import java.util.stream.Collectors;

/** The file that joins a design to the bench. Its widths come from the parameter files, so an edited copy follows a change of arithmetic. */
public final class AdapterText {
    /** What a user must know to connect a design. */
    public static final String HANDSHAKE = """
            Put your design here, in place of the reference. A new export keeps this file once you have edited it.

            The bench offers a row with valid_i, and holds it until a rising edge at which ready_o is high. It takes an
            answer at each rising edge with valid_o high, in the order of the rows. So:
              combinational:        ready_o is 1;    valid_o is valid_i
              pipelined, N stages:  ready_o is 1;    valid_o is valid_i delayed by N cycles
              one row at a time:    ready_o is done; valid_o is done   (the row stays on the inputs until then)
            """;

    private static final int PORTS_A_LINE = 4;

    private AdapterText() {}

    public static String verilog(String comment, List<VectorColumn> columns, String body) {
        return commented(comment, "//", columns)
                + "`include \"parameters.vh\"\nmodule adapter (\n    input  wire clk_i,\n    input  wire rst_ni,\n    input  wire valid_i,\n    output wire ready_o,\n    output wire valid_o,\n\n"
                + Bus.of(columns).stream()
                        .map(bus -> "    " + (bus.isOutput() ? "output" : "input ") + " wire "
                                + (bus.isScalar() ? "" : "[`BS_" + bus.widthName() + "-1:0] ") + bus.port())
                        .collect(Collectors.joining(",\n"))
                + "\n);\n" + body + "endmodule\n";
    }

    /** {@code architecture} is all between {@code is} and {@code end}. */
    public static String vhdl(String comment, List<VectorColumn> columns, String architecture) {
        return commented(comment, "--", columns)
                + "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\nuse work.bitspike_parameters.all;\n\nentity adapter is\n  port (\n"
                + "    clk_i, rst_ni, valid_i : in  std_ulogic;\n    ready_o, valid_o       : out std_ulogic;\n\n"
                + Bus.of(columns).stream()
                        .map(bus -> VhdlEmitter.declaration(bus, "BS_" + bus.widthName() + " - 1"))
                        .collect(Collectors.joining(";\n"))
                + ");\nend entity;\n\narchitecture reference of adapter is\n" + architecture + "end architecture;\n";
    }

    private static String commented(String comment, String prefix, List<VectorColumn> columns) {
        String packing = Bus.of(columns).stream().anyMatch(bus -> bus.parts().size() > 1)
                ? "Channel 0 has the low bits of each bus.\n"
                : "";
        return (comment + packing)
                .lines()
                .map(line -> (prefix + " " + line).stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    /** Joins each port of an instance to the signal of its name. {@code association} has that name as {@code %}. */
    static String connections(List<VectorColumn> columns, String association) {
        List<Bus> buses = Bus.of(columns);
        StringBuilder text = new StringBuilder();
        int onLine = 0;
        for (int i = 0; i < buses.size(); i++) {
            boolean breaks = onLine == PORTS_A_LINE
                    || (i > 0 && buses.get(i).isOutput() != buses.get(i - 1).isOutput());
            onLine = breaks ? 1 : onLine + 1;
            text.append(i == 0 ? "      " : breaks ? ",\n      " : ", ")
                    .append(association.replace("%", buses.get(i).port()));
        }
        return text.toString();
    }
}
