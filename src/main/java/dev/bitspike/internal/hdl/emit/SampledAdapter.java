package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An adapter that drives and reads a design as flip-flops around it would. The design takes a row at each rising edge.
 * Its inputs change while the clock is still high, and its outputs are read just before the next edge.
 *
 * @param late the rows by which each answer follows its own
 * @param readTimes by the name of a column; {@link ReadTime#BEFORE_NEXT_EDGE} for the others
 */
public record SampledAdapter(List<VectorColumn> columns, int late, Map<String, ReadTime> readTimes) {
    /** The signal that is high while the design should be in reset. */
    public static final String RESET = "in_reset";

    /** The signal that is high if the next rising edge is a step. It changes only while the clock is low. */
    public static final String STEPPING = "stepping";

    private static final String RESET_PORT = "reset_i";

    /** When an output answers a step. */
    public enum ReadTime {
        BEFORE_EDGE,
        /** Just after the step's edge, with its inputs still applied. No flip-flop could read the output at that time. */
        AFTER_EDGE,
        /** The usual time. If the next row is a reset, the output is read just after the step's own edge, since an asynchronous reset would clear it. */
        BEFORE_NEXT_EDGE
    }

    /** The signal that a design drives for an output of the adapter. */
    public static String shown(String port) {
        return port + "_now";
    }

    /** The signal that a design reads for an input of the adapter. */
    public static String held(String port) {
        return port.equals(RESET_PORT) ? RESET : port + "_held";
    }

    private boolean hasReset() {
        return columns.stream().anyMatch(column -> column.port().equals(RESET_PORT));
    }

    private List<Bus> inputs() {
        return Bus.of(columns).stream()
                .filter(bus -> !bus.isOutput() && !bus.port().equals(RESET_PORT))
                .toList();
    }

    private List<Bus> outputs() {
        return Bus.of(columns).stream().filter(Bus::isOutput).toList();
    }

    private ReadTime readTime(Bus bus) {
        return readTimes.getOrDefault(bus.parts().get(0).name(), ReadTime.BEFORE_NEXT_EDGE);
    }

    /** The bench's clock is high for 5 ns and low for 5 ns. */
    public String verilog(String comment, String instance) {
        StringBuilder signals = new StringBuilder(
                "  reg " + RESET + " = 1'b1, " + STEPPING + " = 1'b0;\n  reg [" + (late + 1) + ":0] taken = 0;\n");
        StringBuilder high =
                new StringBuilder("    " + RESET + " <= !rst_ni" + (hasReset() ? " || reset_i" : "") + ";\n");
        StringBuilder low = new StringBuilder();
        StringBuilder answers = new StringBuilder();
        for (Bus bus : inputs()) {
            signals.append("  reg [" + (bus.bits() - 1) + ":0] " + held(bus.port()) + " = 0;\n");
            high.append("    " + held(bus.port()) + " <= " + bus.port() + ";\n");
        }
        for (Bus bus : outputs()) {
            String bits = "[" + (bus.bits() - 1) + ":0] ";
            String now = shown(bus.port());
            String early = bus.port() + "_early";
            String read = bus.port() + "_read";
            signals.append("  wire " + bits + now + ";\n  reg " + bits + early + ", " + read + ";\n");
            (readTime(bus) == ReadTime.BEFORE_EDGE ? low : high).append("    " + early + " <= " + now + ";\n");
            low.append("    " + read + " <= "
                    + (readTime(bus) == ReadTime.BEFORE_NEXT_EDGE ? RESET + " ? " + early + " : " + now : early)
                    + ";\n");
            answers.append("  assign " + bus.port() + " = " + read + ";\n");
        }
        return "`timescale 1ns / 1ps\n"
                + AdapterText.verilog(
                        comment,
                        columns,
                        signals + "\n" + instance + "\n  always @(posedge clk_i) begin\n    taken <= {taken[" + late
                                + ":0], valid_i};\n    #4;\n" + high
                                + "  end\n  always @(negedge clk_i) begin\n    " + STEPPING + " <= taken[0] && !"
                                + RESET + ";\n    #4;\n" + low
                                + "  end\n  assign ready_o = 1'b1;\n  assign valid_o = taken[" + (late + 1) + "];\n"
                                + answers);
    }

    public String vhdl(String comment, String ownSignals, String instance) {
        StringBuilder signals = new StringBuilder("  signal " + RESET + " : std_ulogic := '1';\n  signal " + STEPPING
                + " : std_ulogic := '0';\n  signal taken : std_ulogic_vector(0 to " + (late + 1)
                + ") := (others => '0');\n");
        StringBuilder high =
                new StringBuilder("    " + RESET + " <= not rst_ni" + (hasReset() ? " or reset_i" : "") + ";\n");
        StringBuilder low = new StringBuilder();
        for (Bus bus : inputs()) {
            signals.append("  signal " + held(bus.port()) + " : " + vhdlType(bus) + " := "
                    + vhdlConstant(0, bus.bits(), bus.isScalar()) + ";\n");
            high.append("    " + held(bus.port()) + " <= " + bus.port() + ";\n");
        }
        for (Bus bus : outputs()) {
            String now = shown(bus.port());
            String early = bus.port() + "_early";
            signals.append("  signal " + now + ", " + early + " : " + vhdlType(bus) + ";\n");
            (readTime(bus) == ReadTime.BEFORE_EDGE ? low : high).append("    " + early + " <= " + now + ";\n");
            low.append("    " + bus.port() + " <= " + early
                    + (readTime(bus) == ReadTime.BEFORE_NEXT_EDGE ? " when " + RESET + " else " + now : "") + ";\n");
        }
        return AdapterText.vhdl(
                comment,
                columns,
                signals + ownSignals + "begin\n" + instance
                        + "\n  process begin\n    wait until rising_edge(clk_i);\n    taken <= valid_i & taken(0 to "
                        + late
                        + ");\n    wait for 4 ns;\n" + high + "    wait until falling_edge(clk_i);\n    " + STEPPING
                        + " <= taken(0) and not " + RESET
                        + ";\n    wait for 4 ns;\n" + low + "  end process;\n  ready_o <= '1';\n  valid_o <= taken("
                        + (late + 1) + ");\n");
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
