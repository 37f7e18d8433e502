package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A population's {@code rule}, with its {@code registers} and any {@code constants} that it changes. */
record RuleNeuronsReader(ArrayReader arrays, Shape shape) {
    IntegerNeurons read(Node population) {
        Node named = population.get("rule");
        String name = named.text();
        Netlist written = name.startsWith(BuiltInRules.PREFIX)
                ? named.located(() -> BuiltInRules.open(name, Path::of))
                : RuleReader.read(arrays.file(named));
        Netlist netlist = population
                .find("constants")
                .map(node -> withConstants(written.rule(), node))
                .orElse(written);
        List<Port> ports = netlist.rule().ports(Port.Role.REGISTER);
        population
                .find("registers")
                .ifPresent(node -> node.allow(ports.stream().map(Port::name).toList()));
        Map<String, IntParameter> registers = new LinkedHashMap<>();
        for (Port port : ports) {
            Optional<Node> given = population.find("registers").flatMap(node -> node.find(port.name()));
            if (given.isEmpty() && port.initial().isEmpty()) {
                throw population.error("the rule's register " + port.name()
                        + " has no value. Give it under registers, in " + port.type() + ".");
            }
            registers.put(
                    port.name(), given.map(node -> values(node, port)).orElseGet(() -> IntParameter.of(port.start())));
        }
        // A trace and the float model hold values as doubles.
        for (Netlist.Output output : netlist.outputs()) {
            if (output.type().magnitude() > 1L << 53) {
                throw named.error(output.name()
                        + " could pass 2^53, and in a network a state or a spike must not. Narrow its type.");
            }
        }
        return new IntegerNeurons(netlist, registers);
    }

    private static Netlist withConstants(Rule written, Node constants) {
        constants.allow(written.constants().keySet());
        Rule rule = written;
        for (Map.Entry<String, Node> each : constants.entries().entrySet()) {
            String text = each.getValue().text();
            rule = rule.withConstant(each.getKey(), each.getValue().located(() -> RuleTypes.integer(text)));
        }
        return new Netlist(rule);
    }

    private IntParameter values(Node node, Port port) {
        Range exact = port.type().intersect(new Range(1 - (1L << 53), (1L << 53) - 1));
        RealParameter values = arrays.perNeuron(node, shape, null, value -> (double) exact.require(value));
        if (values.max() - values.min() >= 0x1p32) {
            throw node.error(
                    "the values span more than 32 bits. Split the population, or store the register in two parts.");
        }
        return IntParameter.of(values.isShared() ? 1 : shape.size(), i -> (long) values.get(i));
    }
}
