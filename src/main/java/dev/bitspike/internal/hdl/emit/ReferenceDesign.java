package dev.bitspike.internal.hdl.emit;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Netlist;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The design that a bench runs until a user's takes its place.
 *
 * @param parameters the constants that the parameter files give it
 * @param sources the text of each file in {@code rtl/}
 * @param adapters the text of {@code adapter.v} and {@code adapter.vhd}
 */
public record ReferenceDesign(
        Map<String, Integer> parameters, Map<String, String> sources, Map<String, String> adapters) {
    private static final String VERILOG_HANDSHAKE = "  assign ready_o = 1'b1;\n  assign valid_o = valid_i;\n\n";
    private static final String VHDL_HANDSHAKE = "begin\n  ready_o <= '1';\n  valid_o <= valid_i;\n\n";
    private static final String GENERATED_VHDL = "entity work." + VerilogEmitter.MODULE;

    public ReferenceDesign {
        sources = Collections.unmodifiableMap(new TreeMap<>(sources));
        adapters = Collections.unmodifiableMap(new TreeMap<>(adapters));
    }

    /** The RTL that is written from a rule. */
    public static ReferenceDesign generated(Netlist netlist, List<VectorColumn> columns) {
        return new ReferenceDesign(
                Map.of(),
                generatedSources(netlist, columns),
                adapters(
                        columns,
                        VERILOG_HANDSHAKE + verilogInstance(VerilogEmitter.MODULE, columns),
                        VHDL_HANDSHAKE + vhdlInstance(GENERATED_VHDL, columns)));
    }

    static Map<String, String> generatedSources(Netlist netlist, List<VectorColumn> columns) {
        return Map.of(
                VerilogEmitter.MODULE + ".v",
                VerilogEmitter.module(netlist, columns),
                VerilogEmitter.MODULE + ".vhd",
                VhdlEmitter.entity(netlist, columns));
    }

    /** The hand-written neuron, which shares nothing with its rule, so that each checks the other. */
    public static ReferenceDesign neuron(Arithmetic arithmetic, List<VectorColumn> columns) {
        Map<String, Integer> parameters = new HdlParameters(arithmetic).parameters();
        String generics = Stream.concat(parameters.keySet().stream(), Stream.of("ACC_WIDTH", "U_WIDTH", "V_WIDTH"))
                .map(name -> "      " + (name.equals("SIGNED") ? "IS_SIGNED" : name) + " => BS_" + name)
                .collect(Collectors.joining(",\n", "\n    generic map (\n", ")"));
        return new ReferenceDesign(
                parameters,
                handWritten("bitspike_neuron.vhd"),
                adapters(
                        columns,
                        VERILOG_HANDSHAKE + verilogInstance("bitspike_neuron #(`BS_PARAMETERS)", columns),
                        VHDL_HANDSHAKE + vhdlInstance("entity work.bitspike_neuron" + generics, columns)));
    }

    /** The extension: hand-written in Verilog, and written from its rule in VHDL. {@code inner} has the draw in place of the generator's key and counter. */
    public static ReferenceDesign extension(
            Arithmetic arithmetic,
            int channels,
            Netlist netlist,
            List<VectorColumn> columns,
            List<VectorColumn> inner) {
        Map<String, Integer> parameters = new LinkedHashMap<>(new HdlParameters(arithmetic).parameters());
        parameters.put("CHANNELS", channels);
        Map<String, String> sources = handWritten("bitspike_extension.v", "bitspike_noise.v", "bitspike_noise.vhd");
        sources.put(VerilogEmitter.MODULE + ".vhd", VhdlEmitter.entity(netlist, inner));
        String verilog = VERILOG_HANDSHAKE + """
                  wire [10:0] draw_i;
                  bitspike_noise noise (
                      .key0_i(noise_key0_i), .key1_i(noise_key1_i), .neuron_i(noise_neuron_i), .step_i(noise_step_i), .draw_o(draw_i)
                  );

                """ + verilogInstance("bitspike_extension #(`BS_PARAMETERS)", inner);
        String vhdl = "  signal draw_i : std_ulogic_vector(10 downto 0) := (others => '0');\n" + VHDL_HANDSHAKE + """
                  noise : entity work.bitspike_noise
                    port map (
                      key0_i => noise_key0_i, key1_i => noise_key1_i, neuron_i => noise_neuron_i, step_i => noise_step_i, draw_o => draw_i);

                """
                + vhdlInstance(GENERATED_VHDL, inner);
        return new ReferenceDesign(parameters, sources, adapters(columns, verilog, vhdl));
    }

    private static Map<String, String> handWritten(String... beside) {
        return Stream.concat(HdlParameters.NEURON_SOURCES.stream(), Stream.of(beside))
                .collect(Collectors.toMap(name -> name, HdlParameters::source, (one, same) -> one, TreeMap::new));
    }

    private static Map<String, String> adapters(List<VectorColumn> columns, String verilog, String vhdl) {
        return Map.of(
                "adapter.v",
                AdapterText.verilog(AdapterText.HANDSHAKE, columns, verilog),
                "adapter.vhd",
                AdapterText.vhdl(AdapterText.HANDSHAKE, columns, vhdl));
    }

    static String verilogInstance(String module, List<VectorColumn> columns) {
        return "  " + module + " neuron (\n" + AdapterText.connections(columns, ".%(%)") + "\n  );\n";
    }

    static String vhdlInstance(String entity, List<VectorColumn> columns) {
        return "  neuron : " + entity + "\n    port map (\n" + AdapterText.connections(columns, "% => %") + ");\n";
    }
}
