package dev.bitspike.internal.verify.simulator;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.design.DesignPort;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Reads a top module's ports from what each simulator makes of the design, so that parameters, macros and packages are already worked out. */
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

    static List<DesignPort> ofXml(String xml) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            Element root = factory.newDocumentBuilder()
                    .parse(new InputSource(new StringReader(xml)))
                    .getDocumentElement();
            Map<String, Element> types = new HashMap<>();
            children(root.getElementsByTagName("typetable").item(0))
                    .forEach(type -> types.put(type.getAttribute("id"), type));
            NodeList modules = root.getElementsByTagName("module");
            return IntStream.range(0, modules.getLength())
                    .mapToObj(index -> (Element) modules.item(index))
                    .filter(module -> module.hasAttribute("topModule"))
                    .flatMap(PortReaders::children)
                    .filter(variable -> variable.getTagName().equals("var") && variable.hasAttribute("dir"))
                    .map(variable -> ofType(
                            variable.getAttribute("name"),
                            variable.getAttribute("dir"),
                            requireNonNull(types.get(variable.getAttribute("dtype_id"))),
                            types))
                    .toList();
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new BadInput(
                    "Verilator's description of the design cannot be read (" + e.getMessage() + "). Use --sim icarus.");
        }
    }

    private static Stream<Element> children(org.w3c.dom.Node parent) {
        NodeList all = parent.getChildNodes();
        return IntStream.range(0, all.getLength())
                .mapToObj(all::item)
                .filter(Element.class::isInstance)
                .map(Element.class::cast);
    }

    private static DesignPort ofType(String name, String direction, Element type, Map<String, Element> types) {
        if (type.getTagName().matches("(ref|enum)dtype")) {
            return ofType(name, direction, requireNonNull(types.get(type.getAttribute("sub_dtype_id"))), types);
        }
        ToIntFunction<String> index = key -> type.hasAttribute(key) ? Integer.parseInt(type.getAttribute(key)) : 0;
        if (type.getTagName().equals("basicdtype") && !type.getAttribute("name").matches("real|string")) {
            return DesignPort.ofVerilog(
                    name, direction, index.applyAsInt("left"), index.applyAsInt("right"), type.hasAttribute("signed"));
        }
        int bits = packedBits(type, types);
        DesignPort plain = DesignPort.ofVerilog(name, direction, Math.max(1, bits) - 1, 0, false);
        return bits > 0
                ? plain
                : new DesignPort(
                        name,
                        plain.direction(),
                        0,
                        0,
                        DesignPort.PortEncoding.UNSUPPORTED,
                        Range.ALL,
                        "an array or an interface");
    }

    /** Of a packed array or structure; 0 for any other type. */
    private static int packedBits(Element type, Map<String, Element> types) {
        ToIntFunction<Element> part = owner -> {
            DesignPort inner = ofType("", "", requireNonNull(types.get(owner.getAttribute("sub_dtype_id"))), types);
            return inner.encoding() == DesignPort.PortEncoding.UNSUPPORTED ? 0 : inner.bits();
        };
        if (type.getTagName().equals("packarraydtype")) {
            int[] ends = children(type)
                    .flatMap(PortReaders::children)
                    .mapToInt(end ->
                            Integer.parseUnsignedInt(end.getAttribute("name").replaceFirst(".*h", ""), 16))
                    .toArray();
            return (Math.abs(ends[0] - ends[1]) + 1) * part.applyAsInt(type);
        }
        return type.getTagName().equals("structdtype")
                ? children(type).mapToInt(part).sum()
                : 0;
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
        // The dump names numeric_std's types by their unresolved bases, so a bare signed is that of the Synopsys
        // package.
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
