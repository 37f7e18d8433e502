package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.Range;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Neurons that follow a rule. Port 0 is the rule's first input, and the others are its further inputs in order.
 *
 * @param registers a value for each register of the rule, by its name
 */
public record RuleNeurons(Netlist netlist, Map<String, IntParameter> registers) implements Neurons {
    public RuleNeurons {
        registers = Collections.unmodifiableMap(new LinkedHashMap<>(registers));
    }

    public List<String> inputNames() {
        return netlist.rule().ports(Port.Role.INPUT).stream().map(Port::name).toList();
    }

    @Override
    public List<String> channelNames() {
        return inputNames().stream().skip(1).toList();
    }

    /** Whether a spike can carry another value than 1. */
    public boolean isGraded() {
        return !netlist.spike().type().equals(Range.FLAG);
    }

    /** The index of the state that a trace shows as {@code u}, {@code v} or {@code ref}; -1 if there is none. Without a state {@code v}, the first other one stands for it. */
    public int shownAs(String column) {
        List<String> names = netlist.states().stream().map(Netlist.Output::name).toList();
        if (names.contains(column) || !column.equals("v")) {
            return names.indexOf(column);
        }
        return IntStream.range(0, names.size())
                .filter(k -> !List.of("u", "ref").contains(names.get(k)))
                .findFirst()
                .orElse(-1);
    }

    public RuleNeurons with(String register, IntParameter values) {
        Map<String, IntParameter> changed = new LinkedHashMap<>(registers);
        changed.put(register, values);
        return new RuleNeurons(netlist, changed);
    }
}
