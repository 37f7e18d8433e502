package dev.bitspike.internal.verify.simulator;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.text.JsonCursor;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.design.DesignPort;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Reads a top module's ports from Verilator's tree of the design, which newer versions write as JSON and older ones as XML. */
final class VerilatorPorts {
    private static final String JSON = "ports.json";
    private static final String XML = "ports.xml";

    /** A node of either form, with its kind in lower case. */
    private record VerilatorNode(String kind, Map<String, String> attributes, List<VerilatorNode> children) {
        /** The first of these attributes that it has, or else empty. The two forms have different names for some. */
        String get(String... keys) {
            return Arrays.stream(keys)
                    .map(attributes::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse("");
        }

        Stream<VerilatorNode> below() {
            return children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.below()));
        }
    }

    private final Map<String, VerilatorNode> types = new HashMap<>();

    private VerilatorPorts() {}

    /** The options that have the installed Verilator write its tree. */
    static Stream<String> options(Workspace workspace) {
        boolean hasJson = workspace
                .run(List.of("verilator", "--json-only", "--version"), Duration.ofMinutes(1))
                .isOk();
        return hasJson
                ? Stream.of("--json-only", "--json-only-output", JSON)
                : Stream.of("--xml-only", "--xml-output", XML);
    }

    static List<DesignPort> read(Workspace workspace) {
        VerilatorNode root = Files.exists(workspace.path(JSON))
                ? JsonCursor.read(workspace.path(JSON), VerilatorPorts::ofJson)
                : ofXml(workspace.text(XML));
        VerilatorPorts reader = new VerilatorPorts();
        root.below()
                .filter(node -> node.kind().endsWith("dtype"))
                .forEach(type -> reader.types.put(type.get("id", "addr"), type));
        // Both forms list the top module first.
        return root.below()
                .filter(node -> node.kind().equals("module"))
                .limit(1)
                .flatMap(module -> module.children().stream())
                .filter(node -> node.kind().equals("var")
                        && !node.get("dir", "direction").matches("|NONE"))
                .map(port ->
                        reader.port(port.get("name"), port.get("dir", "direction"), port.get("dtype_id", "dtypep")))
                .toList();
    }

    private static VerilatorNode ofJson(JsonCursor json) {
        Map<String, String> attributes = new HashMap<>();
        List<VerilatorNode> children = new ArrayList<>();
        json.members(key -> {
            if (!json.isArray()) {
                attributes.put(key, json.text());
            } else if (key.matches("modulesp|stmtsp|miscsp|typesp|membersp|rangep|leftp|rightp")) {
                json.elements(() -> children.add(ofJson(json)));
            }
        });
        return new VerilatorNode(attributes.getOrDefault("type", "").toLowerCase(Locale.ROOT), attributes, children);
    }

    private static VerilatorNode ofXml(String xml) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return ofXml(factory.newDocumentBuilder()
                    .parse(new InputSource(new StringReader(xml)))
                    .getDocumentElement());
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new BadInput(
                    "Verilator's description of the design cannot be read (" + e.getMessage() + "). Use --sim icarus.");
        }
    }

    private static VerilatorNode ofXml(Element element) {
        NamedNodeMap attributes = element.getAttributes();
        NodeList children = element.getChildNodes();
        return new VerilatorNode(
                element.getTagName(),
                IntStream.range(0, attributes.getLength())
                        .mapToObj(attributes::item)
                        .collect(Collectors.toMap(each -> each.getNodeName(), each -> each.getNodeValue())),
                IntStream.range(
                                0,
                                element.getTagName().matches("always|contassign|initial|func|task")
                                        ? 0
                                        : children.getLength())
                        .mapToObj(children::item)
                        .filter(Element.class::isInstance)
                        .map(child -> ofXml((Element) child))
                        .toList());
    }

    private static String inner(VerilatorNode type) {
        return type.get("sub_dtype_id", "refDTypep");
    }

    private DesignPort port(String name, String direction, String typeId) {
        VerilatorNode type = requireNonNull(types.get(typeId));
        if (type.kind().matches("(ref|enum)dtype")) {
            return port(name, direction, inner(type));
        }
        if (type.kind().equals("basicdtype") && !type.get("keyword", "name").matches("real|string")) {
            String[] ends = (type.get("left").isEmpty()
                            ? type.attributes().getOrDefault("range", "0:0")
                            : type.get("left") + ":" + type.get("right"))
                    .split(":", 2);
            return DesignPort.ofVerilog(
                    name,
                    direction,
                    Integer.parseInt(ends[0]),
                    Integer.parseInt(ends[1]),
                    type.get("signed").equals("true"));
        }
        int bits = packedBits(type);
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

    /** Of a packed array, structure or union; 0 for any other type. */
    private int packedBits(VerilatorNode type) {
        ToIntFunction<VerilatorNode> part = owner -> {
            DesignPort inner = port("", "", inner(owner));
            return inner.encoding() == DesignPort.PortEncoding.UNSUPPORTED ? 0 : inner.bits();
        };
        return switch (type.kind()) {
            case "packarraydtype" -> {
                int[] ends = type.below()
                        .filter(node -> node.kind().equals("const"))
                        .mapToInt(
                                end -> Integer.parseUnsignedInt(end.get("name").replaceFirst(".*h", ""), 16))
                        .toArray();
                yield (Math.abs(ends[0] - ends[1]) + 1) * part.applyAsInt(type);
            }
            case "structdtype" -> type.children().stream().mapToInt(part).sum();
            case "uniondtype" -> type.children().stream().mapToInt(part).max().orElse(0);
            default -> 0;
        };
    }
}
