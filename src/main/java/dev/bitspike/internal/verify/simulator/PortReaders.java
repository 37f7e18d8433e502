package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.design.DesignPort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a top module's ports from what Icarus or GHDL makes of the design, so that parameters, macros and packages are already worked out. */
final class PortReaders {
    private static final Pattern VECTOR = Pattern.compile("(\\w+) \\((-?\\d+) (?:downto|to) (-?\\d+)\\)");
    private static final Pattern INTEGER =
            Pattern.compile("(?:integer|natural|positive) range (-?\\d+) (?:downto|to) (-?\\d+)");

    private PortReaders() {}

    /** From Icarus's compiled design, in which a scope lists its ports and then its signals. */
    static List<DesignPort> ofVvp(String compiled, String top) {
        String scope = compiled.substring(
                        Math.max(0, compiled.indexOf(".scope module, \"" + top + "\" \"" + top + "\"")))
                .split("(?m)^S_", 2)[0];
        return Pattern.compile("\\.port_info \\d+ /(\\w+) (\\d+) \"(.*)\";")
                .matcher(scope)
                .results()
                .map(port -> {
                    Matcher signal = Pattern.compile("\\.(?:net|var)\\d*(/[\\w/]+)? \"" + Pattern.quote(port.group(3))
                                    + "\", (-?\\d+) (-?\\d+)")
                            .matcher(scope);
                    return signal.find()
                            ? DesignPort.ofVerilog(
                                    port.group(3),
                                    port.group(1),
                                    Integer.parseInt(signal.group(2)),
                                    Integer.parseInt(signal.group(3)),
                                    signal.group(1) != null && signal.group(1).matches(".*[si]"))
                            : DesignPort.ofVerilog(
                                    port.group(3), port.group(1), Integer.parseInt(port.group(2)) - 1, 0, false);
                })
                .toList();
    }

    /** From GHDL's tree of the design, which has the directions, and its dump of the run-time types. */
    static List<DesignPort> ofGhdl(String printed, String top) {
        Map<String, String> subtypes =
                new HashMap<>(Map.of("integer", "integer range " + Integer.MIN_VALUE + " to " + Integer.MAX_VALUE));
        Pattern.compile("(?m)ghdl_rtik_subtype_\\w+[^:\\n]*: (\\w+) is (.*)$")
                .matcher(printed)
                .results()
                .forEach(each ->
                        subtypes.putIfAbsent(each.group(1), each.group(2).strip()));
        Matcher entity = Pattern.compile("(?im)ghdl_rtik_entity[^\\n]*: " + Pattern.quote(top) + "$")
                .matcher(printed);
        String own = entity.find() ? printed.substring(entity.end()) : "";
        return Pattern.compile("(?m)^[+`]-(\\S+) \\[port (\\w+)]")
                .matcher(printed)
                .results()
                .map(port -> {
                    Matcher declared = Pattern.compile(
                                    "ghdl_rtik_port[^;\\n]*; " + Pattern.quote(port.group(1)) + ": (.*?) :=")
                            .matcher(own);
                    String type = declared.find() ? declared.group(1) : "unknown";
                    DesignPort.Direction direction = port.group(2).equals("in")
                            ? DesignPort.Direction.IN
                            : port.group(2).equals("inout") ? DesignPort.Direction.INOUT : DesignPort.Direction.OUT;
                    return ofVhdlType(
                            port.group(1),
                            direction,
                            type.equals("std_logic") ? type : subtypes.getOrDefault(type, type));
                })
                .toList();
    }

    private static DesignPort ofVhdlType(String name, DesignPort.Direction direction, String type) {
        Matcher integer = INTEGER.matcher(type);
        if (integer.matches()) {
            Range values = Range.of(Long.parseLong(integer.group(1))).hull(Range.of(Long.parseLong(integer.group(2))));
            return new DesignPort(
                    name,
                    direction,
                    values.bits() - 1,
                    0,
                    DesignPort.PortEncoding.INTEGER,
                    values,
                    values.min() == Integer.MIN_VALUE ? "integer" : type);
        }
        Matcher vector = VECTOR.matcher(type);
        boolean isVector = vector.matches();
        String base = isVector ? vector.group(1) : type;
        DesignPort.PortEncoding encoding = switch (base) {
            case "std_logic", "std_ulogic" -> DesignPort.PortEncoding.LOGIC;
            case "bit" -> DesignPort.PortEncoding.BIT;
            case "boolean" -> DesignPort.PortEncoding.BOOLEAN;
            case "bit_vector" -> DesignPort.PortEncoding.BIT_VECTOR;
            case "std_ulogic_vector", "std_logic_vector" -> DesignPort.PortEncoding.BITS;
            case "unresolved_signed", "signed" -> DesignPort.PortEncoding.SIGNED;
            case "unresolved_unsigned", "unsigned" -> DesignPort.PortEncoding.UNSIGNED;
            default -> DesignPort.PortEncoding.UNSUPPORTED;
        };
        // The dump names numeric_std's types by their unresolved bases. So a type that is called just signed or
        // unsigned is that of the Synopsys package.
        String declared = (base.matches("(un)?signed") ? "ieee.std_logic_arith." : "") + type.replace(" (", "(");
        return new DesignPort(
                name,
                direction,
                isVector ? Integer.parseInt(vector.group(2)) : 0,
                isVector ? Integer.parseInt(vector.group(3)) : 0,
                encoding,
                Range.ALL,
                declared);
    }
}
