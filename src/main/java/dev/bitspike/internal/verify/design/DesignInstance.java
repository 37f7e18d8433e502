package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.hdl.Bus;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.Collectors;

/** The user's design as an instance inside a {@link SampledAdapter}, with its parameters. */
public record DesignInstance(PortMap map, List<Assignment> parameters) {
    /** The name of the instance. */
    public static final String NAME = "neuron";

    private static final String COMMENT =
            "Written by bitspike verify from the design's ports. A later run keeps this file once you have edited it.\n";

    /** Reads {@code --parameter}. A value becomes HDL text, so only numbers and plain words are taken. */
    public static List<Assignment> parameters(List<String> texts) {
        return texts.stream()
                .map(text -> {
                    Assignment pair = PortChoices.pair("--parameter", text, "NAME=VALUE");
                    if (!pair.path().matches("[A-Za-z_]\\w*")
                            || !pair.value().matches("-?\\d+|\\d*'s?[bdh][\\p{XDigit}_]+|true|false")) {
                        throw new BadInput("--parameter " + Names.quote(text)
                                + " is not a name with a number. Write one such as WIDTH=12, MASK=8'hf0 or FAST=true.");
                    }
                    return pair;
                })
                .toList();
    }

    private static String shown(PortMap.ReadSlice wire) {
        return SampledAdapter.shown(wire.column().port());
    }

    private static String signal(PortMap map, DesignPort port) {
        return "port" + map.ports().indexOf(port);
    }

    private List<DesignPort> joined() {
        return map.ports().stream()
                .filter(port -> !map.drivers(port).isEmpty()
                        || map.read().stream()
                                .anyMatch(wire -> wire.slice().port().equals(port)))
                .toList();
    }

    public String adapter(SampledAdapter adapter, boolean vhdl) {
        return vhdl ? adapter.vhdl(COMMENT, vhdlSignals(), vhdl()) : adapter.verilog(COMMENT, verilog());
    }

    /** It reads {@code clk_i} and the signals that a {@link SampledAdapter} drives, and drives those that it samples. */
    public String verilog() {
        StringBuilder text = new StringBuilder();
        for (DesignPort port : joined()) {
            String value = map.drivers(port).stream().map(this::verilog).collect(Collectors.joining(", "));
            text.append("  wire [" + (port.bits() - 1) + ":0] " + signal(map, port)
                    + (value.isEmpty() ? "" : " = " + (map.drivers(port).size() > 1 ? "{" + value + "}" : value))
                    + ";\n");
        }
        map.read()
                .forEach(wire -> text.append("  assign " + shown(wire) + " = "
                        + signal(map, wire.slice().port()) + "["
                        + (wire.slice().low() + wire.slice().bits() - 1) + ":"
                        + wire.slice().low() + "];\n"));
        String values = parameters.stream()
                .map(each -> "." + each.path() + "("
                        + each.value().replace("true", "1").replace("false", "0") + ")")
                .collect(Collectors.joining(", "));
        return text + "  " + identifier(map.top()) + (values.isEmpty() ? "" : " #(" + values + ")") + " " + NAME
                + " (\n"
                + map.ports().stream()
                        .map(port -> "      ." + identifier(port.name()) + "("
                                + (joined().contains(port) ? signal(map, port) : "") + ")")
                        .collect(Collectors.joining(",\n"))
                + "\n  );\n";
    }

    private static String identifier(String name) {
        return name.matches("[A-Za-z_][\\w$]*") ? name : "\\" + name.replaceAll("[^!-~]", "_") + " ";
    }

    private String verilog(PortMap.DrivenSlice wire) {
        int bits = wire.slice().bits();
        if (wire.driver() instanceof PortMap.ByColumn by) {
            VectorColumn column = by.column();
            String held = SampledAdapter.held(column.port());
            String fill = column.signed() ? held + "[" + (column.bits() - 1) + "]" : "1'b0";
            return bits == column.bits()
                    ? held
                    : bits < column.bits()
                            ? held + "[" + (bits - 1) + ":0]"
                            : "{{" + (bits - column.bits()) + "{" + fill + "}}, " + held + "}";
        }
        if (wire.driver() instanceof PortMap.ByReset reset) {
            return (reset.activeHigh() ? "" : "!") + SampledAdapter.RESET;
        }
        return wire.driver() instanceof PortMap.ByTie tie
                ? bits + "'b"
                        + SampledAdapter.vhdlConstant(tie.value(), bits, false).replace("\"", "")
                : map.waitsForFirstStep() ? "clk_i && " + SampledAdapter.STEPPING : "clk_i";
    }

    /** Each port has a signal of plain bits, and one of its own type. */
    private String vhdlSignals() {
        return joined().stream()
                .map(port -> "  signal " + signal(map, port) + " : std_ulogic_vector(" + (port.bits() - 1)
                        + " downto 0)" + (map.drivers(port).isEmpty() ? "" : " := (others => '0')") + ";\n  signal "
                        + signal(map, port) + "_own : " + port.vhdlType() + resting(port) + ";\n")
                .collect(Collectors.joining());
    }

    /** An integer input would start at the least value of its type, which could overflow a sum before the first row. */
    private String resting(DesignPort port) {
        return port.encoding() == DesignPort.PortEncoding.INTEGER
                        && !map.drivers(port).isEmpty()
                ? " := " + port.values().clamp(0)
                : "";
    }

    private String vhdl() {
        StringBuilder text = new StringBuilder();
        for (DesignPort port : joined()) {
            String bits = signal(map, port);
            map.drivers(port).forEach(wire -> text.append("  " + slice(wire.slice()) + " <= " + vhdl(wire) + ";\n"));
            text.append(
                    map.drivers(port).isEmpty()
                            ? "  " + bits + " <= " + fromOwnType(port, bits + "_own") + ";\n"
                            : "  " + bits + "_own <= " + toOwnType(port, bits) + ";\n");
        }
        map.read()
                .forEach(wire -> text.append("  " + shown(wire) + " <= "
                        + (new Bus(wire.column().port(), List.of(wire.column())).isScalar()
                                ? signal(map, wire.slice().port()) + "("
                                        + wire.slice().low() + ")"
                                : slice(wire.slice()))
                        + ";\n"));
        String generics = parameters.stream()
                .map(each -> each.path() + " => " + each.value())
                .collect(Collectors.joining(", "));
        return text + "  " + NAME + " : entity work." + map.top()
                + (generics.isEmpty() ? "" : "\n    generic map (" + generics + ")") + "\n    port map (\n"
                + joined().stream()
                        .map(port -> "      " + port.name() + " => " + signal(map, port) + "_own")
                        .collect(Collectors.joining(",\n"))
                + ");\n";
    }

    private String slice(PortSlice slice) {
        return signal(map, slice.port()) + "(" + (slice.low() + slice.bits() - 1) + " downto " + slice.low() + ")";
    }

    private String vhdl(PortMap.DrivenSlice wire) {
        int bits = wire.slice().bits();
        if (wire.driver() instanceof PortMap.ByColumn by) {
            return "std_ulogic_vector(resize(" + (by.column().signed() ? "signed(" : "unsigned(")
                    + SampledAdapter.held(by.column().port()) + "), " + bits + "))";
        }
        if (wire.driver() instanceof PortMap.ByReset reset) {
            return "(others => " + (reset.activeHigh() ? "" : "not ") + SampledAdapter.RESET + ")";
        }
        return wire.driver() instanceof PortMap.ByTie tie
                ? SampledAdapter.vhdlConstant(tie.value(), bits, false)
                : "(others => clk_i" + (map.waitsForFirstStep() ? " and " + SampledAdapter.STEPPING : "") + ")";
    }

    private static String toOwnType(DesignPort port, String bits) {
        return switch (port.encoding()) {
            case LOGIC -> bits + "(0)";
            case BIT -> "to_bit(" + bits + "(0))";
            case BIT_VECTOR -> "to_bitvector(" + bits + ")";
            case BOOLEAN -> bits + "(0) = '1'";
            case INTEGER ->
                "to_integer(" + (port.values().isSigned() ? "signed(" : "unsigned(") + bits + "))"
                        + (port.values().contains(0)
                                ? ""
                                : " when " + bits + " /= " + SampledAdapter.vhdlConstant(0, port.bits(), false));
            default -> port.vhdlType().substring(0, port.vhdlType().indexOf('(')) + "(" + bits + ")";
        };
    }

    private static String fromOwnType(DesignPort port, String own) {
        return switch (port.encoding()) {
            case LOGIC -> "(others => to_ux01(" + own + "))";
            case BIT -> "(others => to_stdulogic(" + own + "))";
            case BIT_VECTOR -> "to_stdulogicvector(" + own + ")";
            case BOOLEAN -> "\"1\" when " + own + " else \"0\"";
            case INTEGER ->
                "std_ulogic_vector(to_" + (port.values().isSigned() ? "signed(" : "unsigned(") + own + ", "
                        + port.bits() + "))";
            default -> "to_ux01(std_ulogic_vector(" + own + "))";
        };
    }
}
