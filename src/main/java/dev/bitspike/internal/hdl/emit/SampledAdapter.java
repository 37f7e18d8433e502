package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An adapter for a design that takes a row at each rising edge. Its outputs are read when the clock falls, while the row is still on its inputs. */
public final class SampledAdapter {
    /** The signal that is high while the design should be in reset. */
    public static final String RESET = "in_reset";

    private SampledAdapter() {}

    /** The signal that a design drives for an output of the adapter. */
    public static String shown(Bus bus) {
        return bus.port() + "_now";
    }

    private static boolean hasReset(List<VectorColumn> columns) {
        return columns.stream().anyMatch(column -> column.port().equals("reset_i"));
    }

    private static List<Bus> outputs(List<VectorColumn> columns) {
        return Bus.of(columns).stream().filter(Bus::isOutput).toList();
    }

    /** Each answer comes {@code late} rows after its own. */
    public static String verilog(String comment, List<VectorColumn> columns, int late, String instance) {
        StringBuilder body =
                new StringBuilder("  wire " + RESET + " = !rst_ni" + (hasReset(columns) ? " || reset_i" : "") + ";\n");
        outputs(columns).forEach(bus -> body.append("  wire [" + (bus.bits() - 1) + ":0] " + shown(bus) + ";\n"));
        body.append("\n" + instance + "\n  reg [" + late + ":0] taken = 0;\n  always @(posedge clk_i) taken <= "
                + (late == 0 ? "valid_i" : "{taken[" + (late - 1) + ":0], valid_i}")
                + ";\n  assign ready_o = 1'b1;\n  assign valid_o = taken[" + late + "];\n");
        for (Bus bus : outputs(columns)) {
            String read = bus.port() + "_read";
            body.append("  reg [" + (bus.bits() - 1) + ":0] " + read + ";\n  always @(negedge clk_i) " + read + " <= "
                    + shown(bus) + ";\n  assign " + bus.port() + " = " + read + ";\n");
        }
        return AdapterText.verilog(comment, columns, body.toString());
    }

    public static String vhdl(String comment, List<VectorColumn> columns, int late, String signals, String instance) {
        StringBuilder text = new StringBuilder("  signal " + RESET
                + " : std_ulogic := '1';\n  signal taken : std_ulogic_vector(0 to " + late + ") := (others => '0');\n");
        outputs(columns).forEach(bus -> text.append("  signal " + shown(bus) + " : " + vhdlType(bus) + ";\n"));
        text.append(signals + "begin\n  " + RESET + " <= not rst_ni" + (hasReset(columns) ? " or reset_i" : "")
                + ";\n\n" + instance + "\n  taken <= valid_i & taken(0 to " + (late - 1)
                + ") when rising_edge(clk_i);\n  ready_o <= '1';\n  valid_o <= taken(" + late + ");\n");
        outputs(columns)
                .forEach(bus -> text.append("  " + bus.port() + " <= " + shown(bus) + " when falling_edge(clk_i);\n"));
        return AdapterText.vhdl(comment, columns, text.toString());
    }

    static String vhdlType(Bus bus) {
        return bus.isScalar() ? "std_ulogic" : "std_ulogic_vector(" + (bus.bits() - 1) + " downto 0)";
    }

    /** The low bits of a value. */
    public static String vhdlConstant(long value, int bits, boolean scalar) {
        String digits = IntStream.range(0, bits)
                .mapToObj(bit -> Long.toString(value >> Math.min(bits - 1 - bit, Long.SIZE - 1) & 1))
                .collect(Collectors.joining());
        return scalar ? "'" + digits + "'" : "\"" + digits + "\"";
    }
}
