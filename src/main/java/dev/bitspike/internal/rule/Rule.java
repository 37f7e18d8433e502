package dev.bitspike.internal.rule;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One neuron's step, as docs/rules.md defines it.
 *
 * @param name the file, or {@code rule:NAME}
 * @param ports the inputs, then the registers, then the states
 */
public record Rule(
        String name,
        String description,
        List<Port> ports,
        Map<String, Long> constants,
        List<RuleLine> lines,
        Latency latency) {
    /** The version of the rule format that this release writes, and the newest that it reads. */
    public static final int FORMAT = 1;

    public static final String SPIKE = "spike";

    /** Ends the name of a state's value after the step. */
    public static final String PRIME = "'";

    public Rule {
        ports = List.copyOf(ports);
        constants = Collections.unmodifiableMap(new LinkedHashMap<>(constants));
        lines = List.copyOf(lines);
    }

    public List<Port> ports(Port.Role role) {
        return ports.stream().filter(port -> port.role() == role).toList();
    }

    public Rule withPorts(List<Port> others) {
        return new Rule(name, description, others, constants, lines, latency);
    }

    public Rule withLines(List<RuleLine> others) {
        return new Rule(name, description, ports, constants, others, latency);
    }

    public Rule with(Latency other) {
        return new Rule(name, description, ports, constants, lines, other);
    }

    public Rule withConstant(String constant, long value) {
        Map<String, Long> changed = new LinkedHashMap<>(constants);
        changed.put(constant, value);
        return new Rule(name, description, ports, changed, lines, latency);
    }
}
